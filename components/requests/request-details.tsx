import type { ReactNode } from "react";
import { Tag, type Tone } from "@/components/ui/feedback";
import { requestLines, STATE_LABELS } from "@/lib/league/requests/describe";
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

export function RequestDetails({ request }: { request: LeagueRequest }): ReactNode {
  const lines = [
    ...requestLines(request),
    ...(request.reason ? [{ label: "Reason", before: undefined, after: request.reason }] : []),
  ];
  return (
    <dl className="grid grid-cols-[6.5rem_1fr] gap-x-3 gap-y-1 text-sm">
      {lines.map(({ label, before, after }) => (
        <div key={label} className="contents">
          <dt className="text-muted">{label}</dt>
          <dd>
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
