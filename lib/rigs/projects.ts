import { inArray } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { projects } from "@/db/schema/rigs";
import { capitalised } from "@/lib/core/format";
import type { ProjectText } from "@/lib/sources/types";

export interface Project extends Omit<ProjectText, "cause"> {
  /** As people write it. Null if the project names none. */
  cause: string | null;
}

const CAUSE_NAMES = new Map([
  ["", null],
  ["any", null],
  ["unspecified", null],
  ["alzheimers", "Alzheimer’s"],
  ["huntingtons", "Huntington’s"],
  ["parkinsons", "Parkinson’s"],
  ["covid-19", "COVID-19"],
]);

function causeName(cause: string): string | null {
  const known = CAUSE_NAMES.get(cause.toLowerCase().replaceAll("_", "-"));
  return known === undefined ? capitalised(cause) : known;
}

/** Those whose text has been fetched. This never asks Folding@home. */
export async function loadProjects(db: Queryable, ids: number[]): Promise<Map<number, Project>> {
  if (ids.length === 0) return new Map();
  const rows = await db
    .select({ id: projects.id, text: projects.text })
    .from(projects)
    .where(inArray(projects.id, [...new Set(ids)]));
  const found = new Map<number, Project>();
  for (const row of rows) {
    const text = row.text as ProjectText | null;
    if (text) found.set(row.id, { ...text, cause: causeName(text.cause) });
  }
  return found;
}
