import type { Queryable } from "@/db/client";
import { findTeamEver } from "@/lib/league/teams/queries";
import type { Subject } from "./gains";
import { findPerson } from "./participant";

/** Undefined only if there never was such a team or participant. */
export async function findSubjectName(
  db: Queryable,
  { kind, id }: Subject,
): Promise<string | undefined> {
  return kind === "team"
    ? (await findTeamEver(db, id))?.name
    : (await findPerson(db, id))?.displayName;
}
