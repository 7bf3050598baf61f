import type { ReactNode } from "react";
import { Flash } from "@/app/_server/flash";
import { currentActor } from "@/app/_server/session";
import { signInAsParticipant } from "@/app/login/actions";
import { SignInAgain } from "@/app/login/sign-in-again";
import { SignOut } from "@/app/login/sign-out";
import { SecretField, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Card, Columns, Narrow, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { formatMultiplier } from "@/lib/core/format";
import { listCategories } from "@/lib/league/categories/queries";
import { findParticipant, type RosterEntry } from "@/lib/league/participants/roster";
import { findRequest, listRequestsOf } from "@/lib/league/requests/store";
import { getApp } from "@/lib/platform/app";
import { listPrivateRigs } from "@/lib/rigs/views";
import { describePersonalHook } from "@/lib/site/notifications/personal/hooks";
import { Ask } from "./ask";
import { MyApplication } from "./my-application";
import { MyDiscord } from "./my-discord";
import { MyRequests } from "./my-requests";
import { MyRigs } from "./my-rigs";
import { MyStanding } from "./my-standing";

export const metadata = { title: "My entry" };

function SignIn(): ReactNode {
  return (
    <Narrow>
      <PageHeader title="My entry">
        Sign in to see your score or your application, ask for a change, or connect your rig. New
        here? <Link href="/join">Apply to join</Link>.
      </PageHeader>
      <Card>
        <Form action={signInAsParticipant}>
          <SignInAgain>
            You are also signed out once a new Folding name or passkey takes effect, or your request
            to leave.
          </SignInAgain>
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

async function MyEntry({ me }: { me: RosterEntry }): Promise<ReactNode> {
  const app = getApp();
  const [rigs, requests, categories, hook] = await Promise.all([
    listPrivateRigs(app, [me.id]),
    listRequestsOf(app.db, me.id),
    listCategories(app.db),
    describePersonalHook(app.db, me.id),
  ]);
  const categoryName = categories.find(({ key }) => key === me.categoryKey)?.name;
  return (
    <>
      <PageHeader eyebrow="My entry" title={me.displayName} actions={<SignOut />}>
        {`${me.team.name} · ${me.hardware.displayName} ${formatMultiplier(me.multiplier)} · `}
        <Link href={`/participants/${me.id}`}>My stats</Link>
      </PageHeader>
      <MyStanding {...{ me, categoryName, rigs, requests }} hookProblem={hook.problem} />
      <Columns>
        <div className="space-y-4">
          <Ask me={me} />
          <MyRequests requests={requests} categories={categories} />
        </div>
        <div className="space-y-4">
          <MyRigs rigs={rigs} />
          <MyDiscord isSet={hook.isSet} isLost={!hook.isSet && Boolean(hook.problem)} />
        </div>
      </Columns>
    </>
  );
}

export default async function MePage(): Promise<ReactNode> {
  const { db } = getApp();
  const actor = await currentActor();
  const me = actor.role === "participant" && (await findParticipant(db, actor.participantId));
  const application = actor.role === "applicant" && (await findRequest(db, actor.requestId));
  if (!me && !application) return <SignIn />;
  return (
    <>
      {me && <MyEntry me={me} />}
      {application && <MyApplication request={application} />}
      <Flash />
    </>
  );
}
