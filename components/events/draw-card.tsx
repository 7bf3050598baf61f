import type { ReactNode } from "react";
import { CopyBox } from "@/components/ui/copy-box";
import { Notice, Tag } from "@/components/ui/feedback";
import { Card, Disclosure } from "@/components/ui/layout";
import { Time } from "@/components/ui/time";
import { count, formatNumber } from "@/lib/core/format";
import type { Draw, Drawn, DrawnPool } from "@/lib/events/draws/list";
import { checkCommand } from "@/lib/events/draws/method";
import { EntrantLink } from "./entrant-link";

export function DrawnName({ drawn, admin }: { drawn: Drawn; admin?: boolean }): ReactNode {
  return (
    <span>
      <EntrantLink entrant={drawn} admin={admin} />
      {drawn.isDisqualified && (
        <>
          {" "}
          <Tag tone="bad">Disqualified since</Tag>
        </>
      )}
    </span>
  );
}

function Pool({
  pool: { name, prizes, firstTicket, lastTicket, winners, reserves },
}: {
  pool: DrawnPool;
}): ReactNode {
  return (
    <div className="space-y-2 rounded-xl border border-line p-3 text-sm">
      <h3 className="font-semibold">
        {name}
        <span className="sub">{`${count(prizes, "prize")} among tickets ${formatNumber(firstTicket)} to ${formatNumber(lastTicket)}`}</span>
      </h3>
      {winners.length > 0 && (
        <ol aria-label={`Winners: ${name}`} className="space-y-1.5">
          {winners.map((winner, place) => (
            <li key={winner.ticket} className="flex items-center gap-2">
              <span className="rank" data-medal="1">
                {place + 1}
              </span>
              <DrawnName drawn={winner} />
              <span className="figure grow text-muted">{`ticket ${winner.ticket}`}</span>
            </li>
          ))}
        </ol>
      )}
      {reserves.length > 0 && (
        <p className="sub">
          Next in line:{" "}
          {reserves.map((reserve, place) => [
            place > 0 && ", ",
            <DrawnName key={place} drawn={reserve} />,
          ])}
        </p>
      )}
    </div>
  );
}

export function DrawCard({
  draw,
  title,
  listPath,
}: {
  draw: Draw;
  title: string;
  listPath: string;
}): ReactNode {
  const {
    publishedAt,
    listDigest,
    seed,
    seedAt,
    annulledAt,
    annulledBecause,
    pools,
    entrantIds,
    isSeedLate,
  } = draw;
  const state = annulledAt ? (
    <Tag tone="bad">Annulled</Tag>
  ) : seed ? (
    <Tag tone="good">Drawn</Tag>
  ) : (
    <Tag tone="info">Waiting for the seed</Tag>
  );
  return (
    <Card title={title} actions={state}>
      {annulledAt && (
        <Notice tone="bad">
          The organiser annulled this draw on <Time at={annulledAt} />: “
          <bdi>{annulledBecause}</bdi>”
        </Notice>
      )}
      {isSeedLate && (
        <Notice tone="warn">
          The seed is not from the first file after the list: the site could not read that one. So
          it is less sure that nobody waited for this seed.
        </Notice>
      )}
      <div className="grid grid-cols-1 gap-3 md:grid-cols-2 xl:grid-cols-3">
        {pools.map((pool) => (
          <Pool key={pool.firstTicket} pool={pool} />
        ))}
      </div>
      <div className="prose text-sm">
        <ol>
          <li>
            <a
              className="link"
              href={listPath}
            >{`The list of ${count(entrantIds.length, "ticket")}`}</a>{" "}
            was published on <Time at={publishedAt} />. Its SHA-256 is <code>{listDigest}</code>
          </li>
          <li>
            {seed && seedAt ? (
              <>
                The seed is the SHA-256 of Folding@home’s donor file of <Time at={seedAt} />:{" "}
                <code>{seed}</code>
              </>
            ) : (
              "The seed will be the SHA-256 of Folding@home’s next donor file, which nobody can know yet. One appears about every hour, and the draw then follows by itself."
            )}
          </li>
          <li>
            Each ticket gets the SHA-256 of <code>seed:list’s SHA-256:ticket number</code>. In each
            pool, the lowest win.
          </li>
        </ol>
      </div>
      {seed && (
        <Disclosure summary="Check it yourself">
          <p className="text-sm text-muted">
            This prints each pool’s winning tickets in a Linux shell. Folding@home keeps no old
            files, so the seed itself can be checked only by someone who saved
            daily_user_summary.txt in that hour.
          </p>
          <CopyBox
            label={`Commands for ${title.toLowerCase()}`}
            rows={6}
            text={checkCommand(pools, seed, listDigest)}
          />
        </Disclosure>
      )}
    </Card>
  );
}
