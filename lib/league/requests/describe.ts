import { formatList, formatMultiplier } from "@/lib/core/format";
import type { Category } from "@/lib/league/categories/queries";
import { FIELD_LABELS, type Profile, type RequestField } from "./profile";
import { askerOf, type LeagueRequest, type RequestState } from "./store";

export const STATE_LABELS: Record<RequestState, string> = {
  open: "Waiting",
  deferred: "Approved for next month",
  completed: "Applied",
  rejected: "Rejected",
  withdrawn: "Withdrawn",
  failed: "Could not be applied",
};

function askedFor({ kind, fields, before, after }: LeagueRequest): string {
  if (kind === "application") return `Join ${after.team.name} with ${after.hardware.displayName}`;
  if (kind === "leave") return "Leave the league";
  if (kind === "transfer")
    return before?.team.id === after.team.id ? "Change category" : `Move to ${after.team.name}`;
  const parts = fields.map((field) =>
    field === "hardwareId"
      ? `hardware (${after.hardware.displayName})`
      : FIELD_LABELS[field].replace(/^[DLP]/, (first) => first.toLowerCase()),
  );
  return `New ${formatList(parts) || "details"}`;
}

/** Safe for anyone: it quotes nothing that the organiser has not approved, and gives nobody's plans away. */
export function publicSummary(request: LeagueRequest): { who: string; what: string } {
  const { kind, state } = request;
  const approved = state === "completed" || state === "deferred";
  const unnamed = { application: "A newcomer", transfer: "A participant", leave: "A participant" };
  const who = approved || kind === "change" || kind === "rename" ? askerOf(request) : unnamed[kind];
  return { who, what: askedFor(request) };
}

const VERDICTS: Partial<Record<RequestState, string>> = {
  deferred: "was approved for next month",
  completed: "was approved and applied",
  rejected: "was rejected",
  failed: "could not be applied",
  open: "could not be applied, and is back with the organiser",
};

/** Approved for a month, but it did not fit when that month began. */
export function cameBack({ state, reason }: LeagueRequest): boolean {
  return state === "open" && reason !== null;
}

/** What became of a request, for the person who asked. Nothing if it is unanswered or withdrawn. */
export function describeOutcome(request: LeagueRequest): string | undefined {
  const { state, reason } = request;
  if (!VERDICTS[state] || (state === "open" && !cameBack(request))) return undefined;
  return `Your request “${askedFor(request)}” ${VERDICTS[state]}.${reason ? ` Reason: ${reason}` : ""}`;
}

export interface RequestLine {
  label: string;
  before?: string;
  after: string;
}

const APPLICATION_FIELDS = ["teamId", "categoryKey", "foldingName", "hardwareId"] as const;

/** Before and after, for the organiser and for the person who asked. */
export function requestLines(
  { kind, before, after, fields }: LeagueRequest,
  categories: Pick<Category, "key" | "name">[],
): RequestLine[] {
  function show(profile: Profile, field: Exclude<RequestField, "passkey">): string {
    const { team, hardware, categoryKey } = profile;
    if (field === "teamId") return team.name;
    if (field === "hardwareId")
      return `${hardware.displayName} (${formatMultiplier(hardware.multiplier)})`;
    if (field === "categoryKey")
      return categories.find(({ key }) => key === categoryKey)?.name ?? "one that was deleted";
    return profile[field] ?? "none";
  }
  if (kind === "leave") return [{ label: "Leaves", after: after.team.name }];
  if (before) {
    return fields.map((field) => {
      const label = FIELD_LABELS[field];
      if (field === "passkey") return { label, after: "a new one, checked with Folding@home" };
      const [was, wanted] = [show(before, field), show(after, field)];
      return { label, before: was === wanted ? undefined : was, after: wanted };
    });
  }
  return [
    ...APPLICATION_FIELDS.map((field) => ({
      label: FIELD_LABELS[field],
      after: show(after, field),
    })),
    { label: "Profile link", after: after.profileLink ?? "" },
    { label: FIELD_LABELS.liveStatsLink, after: after.liveStatsLink ?? "" },
  ].filter((line) => line.after);
}
