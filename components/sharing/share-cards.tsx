import type { ReactNode } from "react";
import { CopyBox } from "@/components/ui/copy-box";
import { Card, Disclosure } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { resultPath, type Month } from "@/lib/scoring/calendar";
import { BADGE_SIZE } from "@/lib/standings/sharing/card";
import { PREVIEW_SIZE } from "./images";

export function BadgeCard({ origin, path }: { origin: string; path: string }): ReactNode {
  const url = origin + path;
  return (
    <Card title="Signature badge" hint="It keeps itself up to date.">
      {/* eslint-disable-next-line @next/next/no-img-element -- an SVG that changes hourly has nothing to optimise */}
      <img
        src={`${path}/badge.svg`}
        {...BADGE_SIZE}
        loading="lazy"
        alt="The badge, with the current rank and score"
        className="h-auto max-w-full"
      />
      <Disclosure summary="Get the code">
        <CopyBox label="BBCode (PNG)" text={`[url=${url}][img]${url}/badge.png[/img][/url]`} />
        <CopyBox label="Markdown (SVG)" text={`[![Standings](${url}/badge.svg)](${url})`} />
      </Disclosure>
    </Card>
  );
}

/** `image` shows the leaders of the page at `path`. */
export function BoardPicture({
  origin,
  image,
  path,
}: {
  origin: string;
  image: string;
  path: string;
}): ReactNode {
  return (
    <Card title="As a picture" hint="It keeps itself up to date.">
      {/* eslint-disable-next-line @next/next/no-img-element -- the site has no image optimiser */}
      <img
        src={image}
        {...PREVIEW_SIZE}
        loading="lazy"
        alt="A scoreboard of the leaders"
        className="h-auto max-w-full rounded-xl"
      />
      <CopyBox
        label="Picture for a forum"
        text={`[url=${origin}${path}][img]${origin}${image}[/img][/url]`}
      />
    </Card>
  );
}

export function ShareLinks({ month }: { month: Month }): ReactNode {
  return (
    <p className="flex flex-wrap gap-x-5 gap-y-2 pt-1 text-sm">
      <Link href={`${resultPath(month)}/share`}>Copy for a forum</Link>
      {["teams", "participants", "history"].map((name) => (
        <a key={name} className="link" href={`/export/${name}.csv?month=${month}`}>
          {name}.csv
        </a>
      ))}
    </p>
  );
}
