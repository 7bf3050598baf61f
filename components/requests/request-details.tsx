import type { ReactNode } from "react";
import { Tag, type Tone } from "@/components/ui/feedback";
import type { Category } from "@/lib/league/categories/queries";
import type { ApplicantNotes } from "@/lib/league/requests/applicants";
import { requestLines, STATE_LABELS, type RequestLine } from "@/lib/league/requests/describe";
import type { LeagueRequest, RequestState } from "@/lib/league/requests/store";

const TONES: Record<RequestState, Tone> = {
  open: "warn",
  deferred: "info",
  completed: "good",
  rejected: "bad",
  withdrawn: "neutral",
  failed: "bad",
};

export function RequestStateTag({ state }: { state: RequestState }): ReactNode {
  return <Tag tone={TONES[state]}>{STATE_LABELS[state]}</Tag>;
}

interface RequestDetailsProps {
  request: LeagueRequest;
  categories: Category[];
  /** For the admin pages alone. */
  notes?: ApplicantNotes;
}

export function RequestDetails({ request, categories, notes }: RequestDetailsProps): ReactNode {
  const lines: RequestLine[] = [
    ...requestLines(request, categories),
    { label: "Contact", after: notes?.contact ?? "" },
    { label: "Message", after: notes?.message ?? "" },
    { label: request.state === "open" ? "Held up" : "Reason", after: request.reason ?? "" },
  ].filter(({ after }) => after);
  return (
    <dl className="grid grid-cols-[6.5rem_1fr] gap-x-3 gap-y-1 text-sm">
      {lines.map(({ label, before, after }) => (
        <div key={label} className="contents">
          <dt className="text-muted">{label}</dt>
          <dd className="min-w-0 whitespace-pre-line">
            {before && (
              <>
                <del className="text-muted">{before}</del> →{" "}
              </>
            )}
            <bdi>{after}</bdi>
          </dd>
        </div>
      ))}
    </dl>
  );
}
