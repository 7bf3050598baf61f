import type { ReactNode } from "react";
import { Flash } from "@/app/_server/flash";
import { currentActor } from "@/app/_server/session";
import { signInAsParticipant } from "@/app/login/actions";
import { SignInAgain } from "@/app/login/sign-in-again";
import { SignOut } from "@/app/login/sign-out";
import { SecretField, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { StatusNotices } from "@/components/standings/status";
import { Card, Columns, Narrow, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { formatMultiplier } from "@/lib/core/format";
import { findParticipant } from "@/lib/league/participants/roster";
import { getApp } from "@/lib/platform/app";
import { loadStatus } from "@/lib/standings/status";
import { MyRequests } from "./my-requests";
import { MyRigs } from "./my-rigs";

export const metadata = { title: "My entry" };

function SignIn(): ReactNode {
  return (
    <Narrow>
      <PageHeader title="My entry">
        Sign in to ask for a change or to connect your rig. Not in a team yet?{" "}
        <Link href="/join">Apply to join</Link>.
      </PageHeader>
      <Card>
        <Form action={signInAsParticipant}>
          <SignInAgain />
          <TextField
            name="foldingName"
            label="Folding name"
            autoComplete="username"
            autoCapitalize="none"
          />
          <SecretField name="passkey" label="Passkey" autoComplete="current-password" />
          <Submit>Sign in</Submit>
        </Form>
      </Card>
    </Narrow>
  );
}

export default async function MePage(): Promise<ReactNode> {
  const actor = await currentActor();
  const me =
    actor.role === "participant" && (await findParticipant(getApp().db, actor.participantId));
  if (!me) return <SignIn />;
  return (
    <>
      <PageHeader eyebrow="My entry" title={me.displayName} actions={<SignOut />}>
        {`${me.team.name} · ${me.hardware.displayName} ${formatMultiplier(me.multiplier)} · `}
        <Link href={`/participants/${me.id}`}>My stats</Link>
      </PageHeader>
      <StatusNotices status={await loadStatus(getApp())} only={[me.id]} />
      <Columns>
        <div className="space-y-4">
          <MyRigs participantId={me.id} />
        </div>
        <div className="space-y-4">
          <MyRequests me={me} />
        </div>
      </Columns>
      <Flash />
    </>
  );
}
