import { ImageResponse } from "next/og";
import { BadgeImage, PREVIEW_SIZE, PreviewImage } from "@/components/sharing/images";
import { parseId } from "@/lib/core/fields";
import { getApp } from "@/lib/platform/app";
import type { Subject } from "@/lib/standings/history/gains";
import { loadHistory } from "@/lib/standings/history/history";
import { periodAround, requestedPeriod } from "@/lib/standings/history/period";
import { findSubjectName } from "@/lib/standings/history/subject-name";
import { BADGE_SIZE, badgeSvg, loadCard } from "@/lib/standings/sharing/card";
import { historyCsv } from "@/lib/standings/sharing/csv";
import { csvResponse, missing, PUBLIC_FILE, PUBLIC_IMAGE } from "./responses";

export interface FileParams {
  id: string;
  file: string;
}

/** The files that both teams and participants have. */
export async function subjectFile(
  kind: Subject["kind"],
  request: Request,
  { id: idText, file }: FileParams,
): Promise<Response> {
  const app = getApp();
  const id = parseId(idText);
  const name = id ? await findSubjectName(app.db, { kind, id }) : undefined;
  if (!id || name === undefined) return missing(`There is no ${kind} with that id.`);
  const subject = { kind, id };
  switch (file) {
    case "badge.svg":
      return new Response(badgeSvg(await loadCard(app, subject, name)), {
        headers: { ...PUBLIC_FILE, "content-type": "image/svg+xml; charset=utf-8" },
      });
    case "badge.png":
      return new ImageResponse(<BadgeImage card={await loadCard(app, subject, name)} />, {
        ...BADGE_SIZE,
        ...PUBLIC_IMAGE,
      });
    case "preview.png": {
      const card = await loadCard(app, subject, name);
      const lines = [
        { lead: card.rank, name: card.score, figure: "" },
        ...(card.detail ? [{ lead: "", name: card.detail, figure: "" }] : []),
      ];
      return new ImageResponse(
        <PreviewImage heading={card.heading} title={card.name} lines={lines} />,
        { ...PREVIEW_SIZE, ...PUBLIC_IMAGE },
      );
    }
    case "history.csv": {
      const period = requestedPeriod(
        Object.fromEntries(new URL(request.url).searchParams),
        periodAround("month", app.clock()),
        app.clock(),
      );
      if (!period)
        return missing(
          "Give a date that has begun, as ?day=YYYY-MM-DD, ?month=YYYY-MM or ?year=YYYY.",
        );
      return csvResponse(
        `${kind}-${id}-${period.key}.csv`,
        historyCsv(await loadHistory(app, subject, period)),
      );
    }
    default:
      return missing("There is badge.svg, badge.png, preview.png and history.csv.");
  }
}
