import type { ReactNode } from "react";
import { Tag } from "@/components/ui/feedback";
import { Card, PageHeader } from "@/components/ui/layout";
import { groupBy } from "@/lib/core/collections";
import {
  componentSchemas,
  jsonSchemaOf,
  OPENAPI_PATH,
  type JsonSchema,
} from "@/lib/legacy/api/openapi";
import { ROUTES } from "@/lib/legacy/api/routes";

export const metadata = { title: "API" };

/** A schema in the manner of a TypeScript type. */
function sketch(schema: JsonSchema): string {
  if (schema.$ref) return schema.$ref.replace(/.*\//, "");
  if (schema.enum) return schema.enum.join(" | ");
  if (schema.anyOf?.[0]) return sketch(schema.anyOf[0]);
  if (schema.items) return `${sketch(schema.items)}[]`;
  if (schema.properties) {
    const fields = Object.entries(schema.properties).map(
      ([name, field]) => `${name}${schema.required?.includes(name) ? "" : "?"}: ${sketch(field)}`,
    );
    return `{ ${fields.join(", ")} }`;
  }
  return typeof schema.additionalProperties === "object"
    ? `{ [key]: ${sketch(schema.additionalProperties)} }`
    : ([schema.type].flat()[0] ?? "any");
}

function Line({ label, children }: { label: string; children: string }): ReactNode {
  return (
    <p className="text-muted">
      {label} <code>{children}</code>
    </p>
  );
}

export default function ApiDocsPage(): ReactNode {
  return (
    <>
      <PageHeader title="API">
        The REST API of folding-stats, under <code>/folding</code>. Routes marked “admin” take HTTP
        Basic credentials. For tools there is an{" "}
        <a className="link" href={OPENAPI_PATH}>
          OpenAPI document
        </a>
        .
      </PageHeader>
      {[...groupBy(ROUTES, (route) => route.path.split("/")[1])].map(([group, routes]) => (
        <Card key={group} title={`/folding/${group}`}>
          {routes.map(({ method, path, summary, access, query = {}, body, reply }) => (
            <div key={method + path} className="space-y-1 border-t border-line pt-3 text-sm">
              <h3 className="font-mono font-semibold">
                <Tag tone={method === "GET" ? "info" : "warn"}>{method}</Tag> {path}{" "}
                {access === "admin" && <Tag>admin</Tag>}
              </h3>
              <p>{summary}.</p>
              {Object.entries(query).map(([name, meaning]) => (
                <p key={name} className="text-muted">
                  <code>?{name}=</code> {meaning}
                </p>
              ))}
              {body && <Line label="Takes">{sketch(jsonSchemaOf(body))}</Line>}
              {reply && <Line label="Gives">{sketch(jsonSchemaOf(reply))}</Line>}
            </div>
          ))}
        </Card>
      ))}
      <Card title="Shapes">
        <div className="space-y-3 text-sm">
          {Object.entries(componentSchemas()).map(([name, schema]) => (
            <Line key={name} label={name}>
              {sketch(schema)}
            </Line>
          ))}
        </div>
      </Card>
    </>
  );
}
