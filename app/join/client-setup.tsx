import type { ReactNode } from "react";
import { siteSettings } from "@/app/_server/request";
import { ConfigBuilder } from "@/components/rigs/config-builder";
import { Tag } from "@/components/ui/feedback";
import { Card, PageHeader } from "@/components/ui/layout";
import type { Hardware } from "@/lib/league/hardware/queries";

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

interface ClientSetupProps {
  /** Asked for, if it is not known. */
  foldingName?: string;
  device: Hardware["type"];
  /** Links that lead on from here. */
  children: ReactNode;
}

export async function ClientSetup({
  foldingName,
  device,
  children,
}: ClientSetupProps): Promise<ReactNode> {
  const { teamNumber } = await siteSettings();
  // Only a participant can have a rig token.
  const competes = foldingName !== undefined;
  return (
    <div className="mx-auto max-w-3xl space-y-4">
      <PageHeader title="Set up your client" actions={children}>
        These steps come from the clients’ source code and from users’ reports; none was tried on a
        live client. Those that say “Unverified” have no such source.
      </PageHeader>
      <Card
        title={`Your config.xml, for a ${device}`}
        hint={`${teamNumber === null ? "Ask the organiser for the team number. " : ""}Stop the client, put this in place of its config.xml, and start it again.`}
      >
        <ConfigBuilder foldingName={foldingName} team={teamNumber} device={device} />
      </Card>
      <Steps title={`One passkey, one ${device}`}>
        <li>
          Get a passkey for this {device} alone. The same name and e-mail address always give the
          same passkey, so use another address.
        </li>
        <li>
          v8: keep the client unlinked from any account. A linked client goes back to the account’s
          passkey without telling you, and opening Web Control while logged in links it.
        </li>
        <li>
          v8: in Web Control, logged out,{" "}
          {device === "GPU" ? "enable only this GPU, check that CPUs is 0" : "turn every GPU off"}{" "}
          and start folding. A name, passkey or number of CPUs saved there overrides config.xml.
        </li>
        <li>v7: the file above has a single slot, so nothing else folds with the passkey.</li>
        <li>Finish one work unit and wait an hour for it to be credited.</li>
      </Steps>
      {device === "GPU" && (
        <Steps title="A second GPU">
          <li>
            v8 has one passkey for the whole client. Run a second client in a folder of its own,
            with another port in <code>http-addresses</code>, and enable one GPU in each.{" "}
            {UNVERIFIED}
          </li>
          <li>
            v7: give the second slot its own passkey, as in{" "}
            <code>{'<slot id="1" type="GPU"><passkey v="…"/></slot>'}</code>. {UNVERIFIED}
          </li>
          {competes && (
            <li>
              Point the reporter at the competing client with <code>--port</code>.
            </li>
          )}
        </Steps>
      )}
      <Steps title="Running unattended">
        <li>
          Have the client start with the machine, turn off sleep, and turn off “only when idle”.{" "}
          {UNVERIFIED}
        </li>
        {competes && (
          <li>
            Save the rig token in a file, and start the reporter with <code>--token-file</code> from
            systemd, launchd or Task Scheduler. It reconnects by itself. {UNVERIFIED}
          </li>
        )}
      </Steps>
    </div>
  );
}
