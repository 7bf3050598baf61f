import type { ReactNode } from "react";
import { siteOrigin } from "@/app/_server/request";
import { Confirm } from "@/components/forms/confirm";
import { Checkbox, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { NewToken } from "@/components/rigs/new-token";
import { RigDetails, StateTag } from "@/components/rigs/rig-panel";
import { AutoRefresh } from "@/components/site/auto-refresh";
import { Card } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { REPORTER_PATH, RIG_RETENTION_DAYS } from "@/lib/rigs/limits";
import type { PrivateRigView } from "@/lib/rigs/views";
import { addRig, removeRig, showRig } from "./actions";

export async function MyRigs({ rigs }: { rigs: PrivateRigView[] }): Promise<ReactNode> {
  return (
    <>
      {rigs.map((rig) => (
        <Card
          key={rig.id}
          title={rig.name}
          hint={
            rig.isPublic
              ? "Public, without its name or warnings"
              : "Only you and the organiser see it"
          }
          actions={rig.lastSeenAt && <StateTag state={rig.state} />}
        >
          <RigDetails rig={rig} />
          <Form action={showRig} hidden={{ id: rig.id }} inline>
            <Submit tone="plain" intent={rig.isPublic ? "private" : "public"}>
              Make {rig.isPublic ? "private" : "public"}
            </Submit>
          </Form>
          <Confirm
            action={removeRig}
            hidden={{ id: rig.id }}
            label="Revoke token…"
            confirm="Revoke"
          >
            The reporter stops working, and what it reported is deleted. Your score is not affected.
          </Confirm>
        </Card>
      ))}
      <Card
        title="Connect a rig"
        hint="See your work unit live, and get a warning when the client folds under the wrong passkey."
      >
        <p className="text-sm">
          Put{" "}
          <a className="link" href={REPORTER_PATH} download>
            the reporter
          </a>{" "}
          (one file, for Node 20 or later) on the rig and run it with a token from here. It only
          reads from your Folding@home or BOINC client, and never sends your passkey or account key.
          Reports are kept for {RIG_RETENTION_DAYS} days. There is also{" "}
          <Link href="/me/setup">help with setting up the client</Link>.
        </p>
        <Form action={addRig} clears>
          <TextField name="name" label="Rig name" hint="Never shown in public." />
          <Checkbox name="isPublic" label="Show this rig in public" />
          <Submit>Create token</Submit>
          <NewToken origin={await siteOrigin()} />
        </Form>
      </Card>
      {rigs.length > 0 && <AutoRefresh seconds={30} />}
    </>
  );
}
