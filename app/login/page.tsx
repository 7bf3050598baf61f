import type { ReactNode } from "react";
import { SecretField, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Notice } from "@/components/ui/feedback";
import { Card, Narrow, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { needsSetup } from "@/lib/access/setup";
import { getApp } from "@/lib/platform/app";
import { signInWithAccount } from "./actions";
import { SignInAgain } from "./sign-in-again";

export const metadata = { title: "Admin sign-in" };

export default async function LoginPage(): Promise<ReactNode> {
  return (
    <Narrow>
      <PageHeader title="Admin sign-in">
        Participants sign in under <Link href="/me">My entry</Link>.
      </PageHeader>
      {(await needsSetup(getApp())) && (
        <Notice>
          There is no admin yet. Open the one-time link that the server printed when it started.
        </Notice>
      )}
      <Card>
        <Form action={signInWithAccount}>
          <SignInAgain />
          <TextField name="name" label="User name" autoComplete="username" autoCapitalize="none" />
          <SecretField name="password" label="Password" autoComplete="current-password" />
          <Submit>Sign in</Submit>
        </Form>
      </Card>
      <p className="text-sm text-muted">
        Lost it? On the server, run <code>folding-league reset-password USER</code>.
      </p>
    </Narrow>
  );
}
