import type { ReactNode } from "react";

export interface Figure {
  label: string;
  value: ReactNode;
  note?: ReactNode;
}

export function StatGrid({ figures }: { figures: Figure[] }): ReactNode {
  return (
    <dl className="grid grid-cols-2 gap-3 lg:grid-cols-4">
      {figures.map(({ label, value, note }) => (
        <div key={label} className="card px-3 py-3 sm:px-5">
          <dt className="text-xs font-medium text-muted">{label}</dt>
          <dd className="mt-0.5 font-bold tracking-tight tabular-nums sm:text-2xl">
            {value}
            {note && <span className="sub mt-0.5 tracking-normal">{note}</span>}
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function Facts({ figures }: { figures: Figure[] }): ReactNode {
  return (
    <dl className="grid grid-cols-[repeat(auto-fill,minmax(8.5rem,1fr))] gap-x-4 gap-y-3 text-sm">
      {figures.map(({ label, value, note }) => (
        <div key={label}>
          <dt className="text-xs text-muted">{label}</dt>
          <dd className="font-medium tabular-nums">
            {value}
            {note && <span className="sub">{note}</span>}
          </dd>
        </div>
      ))}
    </dl>
  );
}
