import type { ReactNode } from "react";
import { RawOnPhones, SCORE_COLUMNS } from "@/components/standings/score-columns";
import { Tag } from "@/components/ui/feedback";
import { Card, Empty } from "@/components/ui/layout";
import { Table } from "@/components/ui/table";
import { Time } from "@/components/ui/time";
import { count, formatMultiplier } from "@/lib/core/format";
import { monthName, type Month } from "@/lib/scoring/calendar";
import { type Score, sumScores } from "@/lib/scoring/score";
import type { ScoreExplanation, ScoreLine } from "@/lib/standings/history/explain";
import type { LeftOut } from "@/lib/standings/history/left-out";
import { LeftOutTable } from "./left-out";

const PLAIN_LINES = {
  import: "Brought over from folding-stats",
  reset: "The organiser restarted the standings",
  floor: "A score never goes below zero",
};

function describe(line: ScoreLine): ReactNode {
  if (line.kind === "stint") {
    return (
      <>
        {`${count(line.score.points, "point")} ${formatMultiplier(line.multiplier)} on ${line.hardware}`}{" "}
        {line.estimated && <Tag>Estimated</Tag>}
        <span className="sub">
          From <Time at={line.from} />
          {line.to && (
            <>
              {" "}
              to <Time at={line.to} />
            </>
          )}
        </span>
      </>
    );
  }
  if (line.kind !== "adjustment") return PLAIN_LINES[line.kind];
  return (
    <>
      Adjustment: <bdi>{line.reason}</bdi>
      <span className="sub">
        By <bdi>{line.author}</bdi>, <Time at={line.at} />
      </span>
    </>
  );
}

const MOST_LINES = 40;

/** The oldest of very many lines are summed, so that the rest still add up to the total. */
function rowsOf(lines: ScoreLine[]): { label: ReactNode; score: Score }[] {
  const rows = lines
    .slice(-MOST_LINES)
    .map((line) => ({ label: describe(line), score: line.score }));
  const earlier = lines.slice(0, -MOST_LINES).map(({ score }) => score);
  if (earlier.length === 0) return rows;
  return [{ label: count(earlier.length, "earlier line"), score: sumScores(earlier) }, ...rows];
}

export function Explanation({
  title = "Why this score?",
  month,
  stays,
  leftOut,
}: {
  title?: string;
  month: Month;
  stays: ScoreExplanation[];
  leftOut: LeftOut[];
}): ReactNode {
  return (
    <Card
      id="why"
      title={title}
      hint={`Everything that counts in ${monthName(month)}. Halves are rounded up.`}
      flush
    >
      {stays.length === 0 && <Empty>They were in no team in that month.</Empty>}
      {/* Separate tables, whose figures line up where the card has room. */}
      <div className="@container @2xl:[&_.figure]:w-36">
        {stays.map(({ membershipId, team, retired, lines, total }) => (
          <Table<{ label: ReactNode; score: Score }>
            key={membershipId}
            label={`Score for ${team.name}`}
            rows={rowsOf(lines)}
            footer={{
              label: (
                <b className="font-semibold">{`${retired ? "Left with" : "Score for"} ${team.name}`}</b>
              ),
              score: total,
            }}
            columns={[
              {
                header: "Source",
                kind: "name",
                cell: ({ label, score }) => (
                  <>
                    {label}
                    <RawOnPhones score={score} />
                  </>
                ),
              },
              ...SCORE_COLUMNS,
            ]}
          />
        ))}
        <LeftOutTable rows={leftOut} />
      </div>
    </Card>
  );
}
