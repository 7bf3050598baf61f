import { ImageResponse } from "next/og";
import { badgeSvg } from "@/components/sharing/badge-svg";
import { BoardPreview } from "@/components/sharing/board-preview";
import { BadgeImage, CardPreview, PREVIEW_SIZE } from "@/components/sharing/images";
import { accentPalette } from "@/lib/core/accent";
import { parseId } from "@/lib/core/fields";
import { getApp } from "@/lib/platform/app";
import type { Month } from "@/lib/scoring/calendar";
import type { Subject } from "@/lib/standings/history/gains";
import { loadHistory } from "@/lib/standings/history/history";
import { periodAround, requestedPeriod } from "@/lib/standings/history/period";
import { findSubjectName } from "@/lib/standings/history/subject-name";
import {
  BADGE_SIZE,
  loadBoardCard,
  loadCard,
  type BoardCard,
  type Card,
} from "@/lib/standings/sharing/card";
import { historyCsv } from "@/lib/standings/sharing/csv";
import { siteSettings } from "./request";
import { csvResponse, missing, PUBLIC_FILE, PUBLIC_IMAGE } from "./responses";

export interface FileParams {
  id: string;
  file: string;
}

/** Images are dark in either theme. */
async function imageAccent(): Promise<string> {
  return accentPalette((await siteSettings()).accent).dark.accent;
}

export async function boardImage(board: BoardCard): Promise<Response> {
  return new ImageResponse(<BoardPreview board={board} accent={await imageAccent()} />, {
    ...PREVIEW_SIZE,
    ...PUBLIC_IMAGE,
  });
}

export async function monthPreview(month: Month): Promise<Response> {
  return boardImage(await loadBoardCard(getApp(), month));
}

/** A badge or link preview, if that is what `file` names. */
export async function cardFile(
  file: string,
  load: () => Promise<Card>,
): Promise<Response | undefined> {
  const accent = await imageAccent();
  switch (file) {
    case "badge.svg":
      return new Response(badgeSvg(await load(), accent), {
        headers: { ...PUBLIC_FILE, "content-type": "image/svg+xml; charset=utf-8" },
      });
    case "badge.png":
      return new ImageResponse(<BadgeImage card={await load()} accent={accent} />, {
        ...BADGE_SIZE,
        ...PUBLIC_IMAGE,
      });
    case "preview.png":
      return new ImageResponse(<CardPreview card={await load()} accent={accent} />, {
        ...PREVIEW_SIZE,
        ...PUBLIC_IMAGE,
      });
  }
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
  if (file !== "history.csv")
    return (
      (await cardFile(file, () => loadCard(app, subject, name))) ??
      missing("There is badge.svg, badge.png, preview.png and history.csv.")
    );
  const period = requestedPeriod(
    Object.fromEntries(new URL(request.url).searchParams),
    periodAround("month", app.clock()),
    app.clock(),
  );
  if (!period)
    return missing("Give a date that has begun, as ?day=YYYY-MM-DD, ?month=YYYY-MM or ?year=YYYY.");
  return csvResponse(
    `${kind}-${id}-${period.key}.csv`,
    historyCsv(await loadHistory(app, subject, period)),
  );
}
