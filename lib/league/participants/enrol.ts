import { stints } from "@/db/schema/ledger";
import { memberships, participants } from "@/db/schema/roster";
import type { Hardware } from "@/lib/league/hardware/queries";
import { takeUpIdentities, termsOf } from "@/lib/ledger/stints";
import { insertChunks, insertForIds } from "@/lib/platform/insert";
import type { Write } from "@/lib/platform/write";
import type { StartingReply } from "@/lib/sources/types";
import { dismissCaptains } from "./placement";
import { publicText } from "./public-text";
import type { ParticipantInput } from "./schema";

export interface Recruit extends Omit<ParticipantInput, "hardwareId"> {
  hardware: Hardware;
  totals: StartingReply;
}

/** Adds people who have been checked, table by table, so that 10,000 hold the lock for seconds. */
export async function enrol(
  w: Write,
  people: Recruit[],
  joinedAt: Date = w.now,
  readAt: Date = joinedAt,
): Promise<number[]> {
  const { tx } = w;
  await dismissCaptains(
    w,
    people.filter((person) => person.captain).map((person) => person.teamId),
  );
  const participantId = await insertForIds(tx, participants, people, (person) =>
    publicText(person, [person.passkey]),
  );
  const membershipId = await insertForIds(tx, memberships, people, (person) => ({
    participantId: participantId(person),
    teamId: person.teamId,
    captain: person.captain,
    joinedAt,
  }));
  const identityId = await takeUpIdentities(
    w,
    people,
    (person) => ({ ...person, participantId: participantId(person) }),
    readAt,
  );
  await insertChunks(
    tx,
    stints,
    people.map((person) => ({
      membershipId: membershipId(person),
      identityId: identityId(person),
      categoryKey: person.categoryKey,
      ...termsOf(person.hardware),
      startedAt: joinedAt,
    })),
  );
  return people.map(participantId);
}
