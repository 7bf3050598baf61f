import type { ReactNode } from "react";
import { ApiReference } from "@/components/api/reference";
import { PageHeader, Section } from "@/components/ui/layout";
import { OPENAPI_PATH, openApiDocument } from "@/lib/api/openapi";
import { ROUTES } from "@/lib/api/routes";
import * as legacy from "@/lib/legacy/api/openapi";

export const metadata = { title: "API" };

function Intro({ document, children }: { document: string; children: ReactNode }): ReactNode {
  return (
    <p className="max-w-3xl text-sm text-muted">
      {children} For tools there is an{" "}
      <a className="link" href={document}>
        OpenAPI document
      </a>
      .
    </p>
  );
}

export default function ApiDocsPage(): ReactNode {
  return (
    <>
      <PageHeader title="API">
        The league’s own API is under <code>/api/v1</code>, and{" "}
        <a className="link" href="#folding">
          that of folding-stats
        </a>{" "}
        under <code>/folding</code>. Routes marked “admin” take HTTP Basic credentials.
      </PageHeader>
      <Section title="The league’s API">
        <Intro document={OPENAPI_PATH}>
          Times are ISO 8601, lists are paged, and an error is <code>{"{ error, code }"}</code>.
        </Intro>
        <ApiReference document={openApiDocument(ROUTES)} />
      </Section>
      <Section id="folding" title="The API of folding-stats">
        <Intro document={legacy.OPENAPI_PATH}>It serves clients written for folding-stats.</Intro>
        <ApiReference document={legacy.openApiDocument()} />
      </Section>
    </>
  );
}
