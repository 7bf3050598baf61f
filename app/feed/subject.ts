import type { Query } from "@/app/_server/request";
import { parseId } from "@/lib/core/fields";
import { getApp } from "@/lib/platform/app";
import type { HappeningFilter } from "@/lib/standings/happenings/list";
import { findSubjectName } from "@/lib/standings/history/subject-name";

export interface FeedSubject {
  filter: HappeningFilter;
  /** The parameter that asks for it. */
  query: Record<string, number>;
  /** Absent for the whole league. */
  about?: { name: string; path: string };
}

/** Whose list an address asks for. Undefined if there never was such a team or participant. */
export async function requestedSubject(query: Query): Promise<FeedSubject | undefined> {
  const kind = query.participant ? "participant" : query.team ? "team" : undefined;
  if (!kind) return { filter: {}, query: {} };
  const id = parseId(query[kind] ?? "");
  const name = id && (await findSubjectName(getApp().db, { kind, id }));
  if (!id || !name) return undefined;
  return {
    filter: { [`${kind}Id`]: id },
    query: { [kind]: id },
    about: { name, path: `/${kind}s/${id}` },
  };
}
