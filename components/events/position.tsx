import type { ReactNode } from "react";
import type { EntrantPosition } from "@/lib/events/entrants/position";

export function Position({ rank, outOf, score, rivals, advice }: EntrantPosition): ReactNode {
  return (
    <>
      <p className="flex items-baseline gap-1.5">
        <b className="text-2xl leading-none tracking-tight">{rank}</b>
        <span className="text-muted">{outOf}</span>
        <b className="figure grow">{score}</b>
      </p>
      {rivals.length > 0 && (
        <ul className="space-y-0.5 border-t border-line pt-2">
          {rivals.map(({ rank, name, path, gap }) => (
            <li key={path} className="flex gap-2">
              <span className="min-w-9 shrink-0 text-muted tabular-nums">{rank}</span>
              <a href={path} className="name truncate">
                {name}
              </a>
              <span className="figure grow text-muted">{gap}</span>
            </li>
          ))}
        </ul>
      )}
      {advice.length > 0 && <p className="sub">{advice.join(" ")}</p>}
    </>
  );
}
