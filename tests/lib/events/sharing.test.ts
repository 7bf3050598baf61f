import { parse } from "csv-parse/sync";
import { parseAtomFeed } from "feedsmith";
import { expect, test } from "vitest";
import { listEventNews } from "@/lib/events/news";
import { eventBoards, loadEntrantCard, loadEventCard, standingsCsv } from "@/lib/events/sharing";
import { loadStandings } from "@/lib/events/standings";
import { dayNumber } from "@/lib/scoring/events/span";
import { eventNotices } from "@/lib/site/notifications/events";
import { writeAtom } from "@/lib/standings/happenings/atom";
import { plainly } from "@/lib/standings/happenings/wording";
import { boardsAsBbcode, boardsAsMarkdown } from "@/lib/standings/sharing/forum-text";
import { PlayedEvent } from "@/tests/support/events";
import { newLeague } from "@/tests/support/vitest";

const LEADER = "@everyone [b]|<i>]]>\u202E";
const GAINS = { [LEADER]: 400, "=1+1": 300, 'a\t"b",\nc': 200, "**x**": 100 };

test("hostile names stay text in the CSV, forum text, feed and notices", async () => {
  const league = await newLeague();
  const { db } = league.app;
  const played = await PlayedEvent.create(league, {
    name: "@here [url]",
    groups: "=A\n[B]",
    tiers: "+Gold: 400",
  });
  played.donors("Idle");
  await played.fileAt("11T00:10:00");
  await played.nextFile(GAINS);
  await played.rule("**x**", "correction", {
    points: -1,
    reason: "[see](https://example.org) <@1>",
  });
  await played.fileAt("12T00:10:00");
  await played.nextFile();
  const event = await played.load();
  const page = await loadStandings(db, event, { limit: 9 });
  const day = dayNumber(event.startsAt.getTime());
  const leaders = [page.rows, await played.rows({ day }), await played.rows({ day: day + 1 })];
  expect(leaders.map(([{ dayPoints }]) => dayPoints)).toEqual([0, 400, 0]);

  expect(parse(standingsCsv(event, page.rows), { columns: true })).toMatchObject([
    { rank: "1", name: `'${LEADER}`, points: "400", tier: "'+Gold", group: "'=A" },
    { name: "'=1+1" },
    { name: 'a\t"b",\nc' },
    { name: "**x**", points: "99" },
  ]);
  const boards = eventBoards(event, page);
  const bbcode = boardsAsBbcode(event.name, boards);
  expect(bbcode).toContain('[td]a⇥"b",↵c[/td]');
  expect(bbcode.replace(/^\[b\]|\[\/b\]$|\[\/?(table|t[rhd])\]/gm, "")).not.toMatch(
    /[[@]\w|\u202E/,
  );
  const rows = boardsAsMarkdown(event.name, boards).split("\n").slice(-4);
  expect(rows.map((row) => row.split(/(?<!\\)\|/).length)).toEqual([7, 7, 7, 7]);

  const entries = (await listEventNews(db, event, league.now)).map((item) => ({
    ...item,
    text: plainly(item.sentence),
    updatedAt: item.at,
  }));
  const atom = writeAtom(
    { siteId: "a", siteTitle: "", title: event.name, origin: "" },
    { name: "a", path: "/", selfPath: "/" },
    entries,
  );
  expect(parseAtomFeed(atom).entries.map(({ title }) => title.value)).toEqual([
    "@everyone [b]|<i>]]>\uFFFD leads at the end of 11 Mar.",
    "**x** gets a correction of −1 point: “[see](https://example.org) <@1>”",
    "The event has started.",
  ]);
  const notices = (await eventNotices(db, league.now)).map(({ content }) => content);
  expect(notices).toHaveLength(4);
  expect(notices.at(-1).split("\n")).toHaveLength(5);
  expect(notices.join("\n")).not.toMatch(/@\w|(?<!\\)[[<|]|\*\*x/);
});

test("the picture invites until someone has scored, and then ranks only those who have", async () => {
  const league = await newLeague();
  const event = await PlayedEvent.create(league, { entry: "sign-up" });
  const picture = async () => loadEventCard(league.app, await event.load());
  event.donors("Ann", "Bo");
  for (const name of ["Ann", "Bo"]) await event.signUp(name);
  expect(await picture()).toMatchObject({
    leaders: [],
    poster: { title: "Spring Fold", footer: "2 entrants · Sign-up is open" },
  });

  await event.fileAt("11T00:10:00");
  await event.nextFile({ Bo: 5 });
  const { poster, leaders } = await picture();
  expect([poster, leaders]).toMatchObject([undefined, [{ name: "Bo", rank: 1 }]]);
  expect(await loadEntrantCard(league.app, await event.entered("Bo"))).toMatchObject({
    month: "Until 13 Mar 2031",
    place: { rank: 1, outOf: 2 },
  });
});
