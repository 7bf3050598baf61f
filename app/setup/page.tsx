import type { ReactNode } from "react";
import { queryOf, type PageProps } from "@/app/_server/request";
import { setUpAdmin } from "@/app/login/actions";
import { SecretField, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Notice } from "@/components/ui/feedback";
import { Card, Narrow, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { MIN_PASSWORD_LENGTH } from "@/lib/access/accounts";
import { needsSetup } from "@/lib/access/setup";
import { getApp } from "@/lib/platform/app";

export const metadata = { title: "Set up", robots: "noindex" };

export default async function SetupPage(props: PageProps): Promise<ReactNode> {
  const { token = "" } = await queryOf(props);
  return (
    <Narrow>
      <PageHeader eyebrow="Welcome" title="Create the admin account">
        This is how you will sign in to run the league. Four short steps follow.
      </PageHeader>
      {(await needsSetup(getApp())) ? (
        <Card>
          <Form action={setUpAdmin} hidden={{ token }}>
            <TextField
              name="name"
              label="User name"
              autoComplete="username"
              autoCapitalize="none"
              hint="Shown beside any score that you adjust."
            />
            <SecretField
              name="password"
              label="Password"
              hint={`At least ${MIN_PASSWORD_LENGTH} characters.`}
            />
            <Submit>Create admin</Submit>
          </Form>
        </Card>
      ) : (
        <Notice>
          This link has been used. <Link href="/login">Sign in</Link> instead.
        </Notice>
      )}
    </Narrow>
  );
}
