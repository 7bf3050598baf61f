import type { ReactNode } from "react";
import { siteOrigin } from "@/app/_server/request";
import { Confirm } from "@/components/forms/confirm";
import { Checkbox, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { NewToken } from "@/components/rigs/new-token";
import { PrivateRigDetails, StateTag } from "@/components/rigs/rig-panel";
import { Card } from "@/components/ui/layout";
import type { Entered } from "@/lib/events/entrants/find";
import { listEntrantRigs } from "@/lib/events/entrants/rigs";
import { isSecret } from "@/lib/events/event";
import { getApp } from "@/lib/platform/app";
import { ENTRANT_TOKEN_DAYS, REPORTER_PATH } from "@/lib/rigs/limits";
import { giveRig, revokeEntrantRig } from "./rig-actions";

export async function EntrantRigCards({ event, entrant }: Entered): Promise<ReactNode> {
  const app = getApp();
  const [rigs, origin] = await Promise.all([listEntrantRigs(app, entrant.id), siteOrigin()]);
  const shown = isSecret(event, app.clock())
    ? "Public once the project is named, without its name"
    : "Public, without its name";
  return (
    <>
      {!event.closedAt && (
        <Card
          title="Give a rig token"
          hint={`With it, their page here shows what their computer is working on. It never changes a score, and ends ${ENTRANT_TOKEN_DAYS} days after the result is final.`}
        >
          <p className="text-sm">
            Send them the command in private, with a link to{" "}
            <a className="link" href={REPORTER_PATH} download>
              the reporter
            </a>{" "}
            (one file, for Node 20 or later). It only reads from their {event.traits.service}{" "}
            client.
          </p>
          <Form action={giveRig} hidden={{ id: entrant.id }} clears>
            <TextField name="name" label="Rig name" hint="Never shown in public." />
            <Checkbox name="isPublic" label="They agree to show this rig in public" />
            <Submit>Create token</Submit>
            <NewToken origin={origin} isBoinc={event.source.kind === "boinc"} />
          </Form>
        </Card>
      )}
      {rigs.map((rig) => (
        <Card
          key={rig.id}
          title={rig.name}
          hint={rig.isPublic ? shown : "Only you see it"}
          actions={rig.lastSeenAt && <StateTag state={rig.state} />}
        >
          <PrivateRigDetails rig={rig} />
          <Confirm
            action={revokeEntrantRig}
            hidden={{ id: rig.id }}
            label="Revoke token…"
            confirm="Revoke"
          >
            The reporter stops working, and what it reported is deleted. Their score is not
            affected.
          </Confirm>
        </Card>
      ))}
    </>
  );
}
