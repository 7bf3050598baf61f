import type { ReactNode } from "react";
import { Tag } from "@/components/ui/feedback";
import { Card } from "@/components/ui/layout";
import { groupBy } from "@/lib/core/collections";
import type { JsonSchema } from "@/lib/core/json-schema";
import type { OpenApiDocument, Operation } from "@/lib/core/openapi";
import { sketch } from "./sketch";

interface Endpoint extends Operation {
  method: string;
  path: string;
}

function Line({ label, schema }: { label: string; schema: JsonSchema | undefined }): ReactNode {
  return (
    schema && (
      <p className="text-muted">
        {label} <code>{sketch(schema)}</code>
      </p>
    )
  );
}

function EndpointEntry({ endpoint }: { endpoint: Endpoint }): ReactNode {
  const { method, path, summary, security, parameters, requestBody, responses } = endpoint;
  const reply = responses[200] ?? responses[201];
  return (
    <div className="space-y-1 border-t border-line pt-3 text-sm">
      <h4 className="font-mono font-semibold">
        <Tag tone={method === "GET" ? "info" : "warn"}>{method}</Tag> {path}{" "}
        {security.length > 0 && <Tag>admin</Tag>}
      </h4>
      <p>{summary}.</p>
      {parameters
        .filter((parameter) => parameter.in === "query")
        .map(({ name, description }) => (
          <p key={name} className="text-muted">
            <code>?{name}=</code> {description}
          </p>
        ))}
      <Line label="Takes" schema={requestBody?.content?.["application/json"].schema} />
      <Line label="Gives" schema={reply?.content?.["application/json"].schema} />
    </div>
  );
}

/** An API's routes and shapes, as its OpenAPI document has them. */
export function ApiReference({ document }: { document: OpenApiDocument }): ReactNode {
  const root = document.servers[0].url;
  const endpoints = Object.entries(document.paths).flatMap(([path, operations]) =>
    Object.entries(operations).map(([method, operation]): Endpoint => ({
      ...operation,
      method: method.toUpperCase(),
      path,
    })),
  );
  return (
    <>
      {[...groupBy(endpoints, ({ tags }) => tags[0])].map(([group, members]) => (
        <Card key={group} level={3} title={`${root}/${group}`}>
          {members.map((endpoint) => (
            <EndpointEntry key={endpoint.method + endpoint.path} endpoint={endpoint} />
          ))}
        </Card>
      ))}
      <Card level={3} title={`Shapes of ${root}`}>
        <div className="space-y-3 text-sm">
          {Object.entries(document.components.schemas).map(([name, schema]) => (
            <Line key={name} label={name} schema={schema} />
          ))}
        </div>
      </Card>
    </>
  );
}
