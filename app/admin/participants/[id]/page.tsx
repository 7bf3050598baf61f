import type { ReactNode } from "react";
import { findOr404 } from "@/app/_server/lookup";
import type { PageProps } from "@/app/_server/request";
import { requireAccount } from "@/app/_server/session";
import { PrivateRigDetails, StateTag } from "@/components/rigs/rig-panel";
import { Card, Columns, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { findParticipant } from "@/lib/league/participants/roster";
import { getApp } from "@/lib/platform/app";
import { listPrivateRigs } from "@/lib/rigs/views";
import { findPerson } from "@/lib/standings/history/participant";
import { ParticipantForm } from "../participant-form";
import { AdjustScore } from "./adjust-score";
import { ScoreCards } from "./score";
import { Transfers } from "./transfers";
import { UndoTransfer } from "./undo-transfer";

export const metadata = { title: "Edit participant" };

export default async function EditParticipantPage({
  params,
}: PageProps<{ id: string }>): Promise<ReactNode> {
  await requireAccount();
  const app = getApp();
  const person = await findOr404((await params).id, findPerson);
  const [entry, rigs] = await Promise.all([
    findParticipant(app.db, person.id),
    listPrivateRigs(app, [person.id]),
  ]);
  return (
    <>
      <PageHeader eyebrow={entry?.team.name ?? "Retired"} title={person.displayName}>
        <Link href={`/participants/${person.id}`}>Public page</Link>
      </PageHeader>
      <Columns>
        {entry && (
          <div className="space-y-4">
            <Card
              title="Details"
              hint="A change of hardware, name or passkey takes a reading first, so earlier points keep their value."
            >
              <ParticipantForm current={entry} />
            </Card>
            {rigs.map((rig) => (
              <Card
                key={rig.id}
                title={`Rig: ${rig.name}`}
                actions={<StateTag state={rig.state} />}
              >
                <PrivateRigDetails rig={rig} />
              </Card>
            ))}
          </div>
        )}
        <div className="space-y-4">
          <ScoreCards participantId={person.id} />
          <AdjustScore person={person} />
          <UndoTransfer participantId={person.id} />
          {entry && <Transfers entry={entry} />}
        </div>
      </Columns>
    </>
  );
}
