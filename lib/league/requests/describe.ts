import { formatList, formatMultiplier } from "@/lib/core/format";
import { FIELD_LABELS, type Profile, type RequestField } from "./profile";
import type { LeagueRequest, RequestState } from "./store";

export const STATE_LABELS: Record<RequestState, string> = {
  open: "Waiting",
  deferred: "Approved for next month",
  completed: "Applied",
  rejected: "Rejected",
  withdrawn: "Withdrawn",
  failed: "Could not be applied",
};

/** Safe for anyone: it quotes nothing that the organiser has not approved. */
export function publicSummary({ kind, state, fields, after }: LeagueRequest): {
  who: string;
  what: string;
} {
  if (kind === "application") {
    const approved = state === "completed" || state === "deferred";
    return {
      who: approved ? after.displayName : "A newcomer",
      what: `Join ${after.team.name} with ${after.hardware.displayName}`,
    };
  }
  const parts = fields.map((field) =>
    field === "hardwareId"
      ? `hardware (${after.hardware.displayName})`
      : FIELD_LABELS[field].replace(/^[PL]/, (first) => first.toLowerCase()),
  );
  return { who: after.displayName, what: `New ${formatList(parts) || "details"}` };
}

export interface RequestLine {
  label: string;
  before?: string;
  after: string;
}

function show(profile: Profile, field: Exclude<RequestField, "passkey">): string {
  if (field !== "hardwareId") return profile[field] ?? "none";
  return `${profile.hardware.displayName} (${formatMultiplier(profile.hardware.multiplier)})`;
}

/** Before and after, for the organiser and for the participant who asked. */
export function requestLines({ before, after, fields }: LeagueRequest): RequestLine[] {
  if (before) {
    return fields.map((field) =>
      field === "passkey"
        ? { label: FIELD_LABELS.passkey, after: "a new one, checked with Folding@home" }
        : { label: FIELD_LABELS[field], before: show(before, field), after: show(after, field) },
    );
  }
  return [
    { label: "Team", after: after.team.name },
    { label: "Category", after: after.categoryKey },
    ...(["foldingName", "hardwareId", "liveStatsLink"] as const).map((field) => ({
      label: FIELD_LABELS[field],
      after: show(after, field),
    })),
    { label: "Profile link", after: after.profileLink ?? "none" },
  ];
}
