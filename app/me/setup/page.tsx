import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { siteSettings } from "@/app/_server/request";
import { currentActor } from "@/app/_server/session";
import { ConfigBuilder } from "@/components/rigs/config-builder";
import { Tag } from "@/components/ui/feedback";
import { Card, PageHeader } from "@/components/ui/layout";
import { findParticipant } from "@/lib/league/participants/roster";
import { getApp } from "@/lib/platform/app";

export const metadata = { title: "Set up your client" };

const UNVERIFIED = <Tag tone="warn">Unverified</Tag>;

function Steps({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <Card title={title}>
      <div className="prose text-sm">
        <ol>{children}</ol>
      </div>
    </Card>
  );
}

export default async function ClientSetupPage(): Promise<ReactNode> {
  const { db } = getApp();
  const actor = await currentActor();
  const me =
    (actor.role === "participant" && (await findParticipant(db, actor.participantId))) ||
    redirect("/me");
  return (
    <div className="mx-auto max-w-3xl space-y-4">
      <PageHeader title="Set up your client">
        These steps come from the clients’ source code and from users’ reports; none was tried on a
        live client. Those marked unverified have no such source.
      </PageHeader>
      <Card
        title="Your config.xml"
        hint="Check the team number. Stop the client, put this in place of its config.xml, and start it again."
      >
        <ConfigBuilder
          foldingName={me.foldingName}
          team={(await siteSettings()).teamNumber ?? 0}
          device={me.hardware.type}
        />
      </Card>
      <Steps title="One passkey, one GPU">
        <li>
          Get a passkey for this GPU alone. The same name and e-mail address always give the same
          passkey, so use another address.
        </li>
        <li>
          v8: keep the client unlinked from any account. A linked client goes back to the account’s
          passkey without telling you, and opening Web Control while logged in links it.
        </li>
        <li>
          v8: in Web Control, logged out, enable only this GPU, check that CPUs is 0 and start
          folding. A name, passkey or number of CPUs saved there overrides config.xml.
        </li>
        <li>v7: the file above has a single slot, so nothing else folds with the passkey.</li>
        <li>Finish one WU and wait an hour for it to be credited.</li>
      </Steps>
      <Steps title="A second GPU">
        <li>
          v8 has one passkey for the whole client. Run a second client in a folder of its own, with
          another port in <code>http-addresses</code>, and enable one GPU in each. {UNVERIFIED}
        </li>
        <li>
          v7: give the second slot its own passkey, as in{" "}
          <code>{'<slot id="1" type="GPU"><passkey v="…"/></slot>'}</code>. {UNVERIFIED}
        </li>
        <li>
          Point the reporter at the competing client with <code>--port</code>.
        </li>
      </Steps>
      <Steps title="Running unattended">
        <li>
          Have the client start with the machine, turn off sleep, and turn off “only when idle”.{" "}
          {UNVERIFIED}
        </li>
        <li>
          Save the rig token in a file, and start the reporter with <code>--token-file</code> from
          systemd, launchd or Task Scheduler. It reconnects by itself. {UNVERIFIED}
        </li>
      </Steps>
    </div>
  );
}
