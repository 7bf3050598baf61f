import type { ReactNode } from "react";

export function percentDone(progress: number): string {
  return `${(progress * 100).toFixed(1)}%`;
}

/** Grey without a colour. The figure stands beside it, so screen readers skip it. */
export function ProgressBar({
  progress,
  colour,
}: {
  progress: number;
  colour: string | undefined;
}): ReactNode {
  return (
    <div aria-hidden className="h-2.5 overflow-hidden rounded-full bg-sunken">
      <div
        className="h-full rounded-full bg-control"
        style={{ width: percentDone(progress), background: colour }}
      />
    </div>
  );
}
