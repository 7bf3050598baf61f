import { execSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { runDueJobs } from "@/lib/site/scheduler/direct";
import { formatStamp } from "@/lib/sources/donor-file/stamp";
import { HOUR, PlayedEvent, TEAM } from "@/tests/support/events";
import { differences, playFoldingMonth } from "@/tests/support/folding-month";
import { League } from "@/tests/support/league";
import { seeded } from "@/tests/support/random";
import { basic, startServer } from "@/tests/support/server";
import { median, megabytes, renderTimes, report, round, secondsFor } from "./measure";

const [ROWS, FOLLOWED, MOVING] = [2_700_000, 100_000, 5000];
const START = Date.parse("2031-03-11T00:00:00Z");
const TIMED_FILES = 5;
const WARM_UP_FILES = 3;

/** As the real one: 66 MB, and half that packed. A gzip file may have several members, so the rest is packed once. */
function donorFiles() {
  const random = seeded(1);
  const syllables = Array.from(
    { length: 600 },
    () =>
      random.pick("bcdfghklmnprstvwzBCDJKMRST_") + random.pick("aeiou") + random.pick("nrlst0123"),
  );
  const nameOf = () =>
    Array.from({ length: 2 + Math.floor(random() * 3.7) }, () => random.pick(syllables)).join("");
  const totals = () => [
    Math.floor(10 ** (1.5 + 7 * random() ** 2)),
    Math.ceil(10 ** (3 * random() ** 2)),
  ];
  let rest = "";
  for (let row = FOLLOWED; row < ROWS; row += 1)
    rest += `${nameOf()}\t${totals().join("\t")}\t${random() < 0.45 ? 0 : 5000 + Math.floor(260_000 * random())}\n`;
  const packedRest = gzipSync(rest);
  const team = Array.from({ length: FOLLOWED }, (_, index) => [nameOf() + index, ...totals()]);
  return (hour) => {
    const rows = team.map(([name, points, units], index) =>
      index % (FOLLOWED / MOVING) === 0
        ? [name, points + hour * (1000 + 3 * index), units + hour]
        : [name, points, units],
    );
    const text = `${formatStamp(new Date(START + hour * HOUR))}\nname\tscore\twu\tteam\n${rows.map((row) => `${row.join("\t")}\t${TEAM}\n`).join("")}`;
    return {
      packed: Buffer.concat([gzipSync(text), packedRest]),
      bytes: text.length + rest.length,
    };
  };
}

async function oneFile() {
  const site = await League.create({ now: START, env: { ENABLE_LARS_HARDWARE_UPDATE: "false" } });
  const event = await PlayedEvent.create(site, { endsAt: "2031-04-16T00:00:00Z" });
  const fileAt = donorFiles();
  let current = fileAt(0);
  event.file.answer = (_, response) =>
    Boolean(response.writeHead(200, { "content-encoding": "gzip" }).end(current.packed));
  const server = await startServer(site);
  const runJobs = () => server.get("/api/v1/jobs/run", { method: "POST", headers: basic() });
  await runJobs();
  const turns = [];
  for (let hour = 1; hour <= WARM_UP_FILES + TIMED_FILES; hour += 1) {
    current = fileAt(hour);
    writeFileSync(path.join(site.folder, "file.gz"), current.packed);
    const baseline = await secondsFor(() =>
      execSync("gzip -dc file.gz | wc -l", { cwd: site.folder }),
    );
    site.setTime(START + hour * HOUR + 60_000);
    let [isDone, slowest] = [false, 0];
    const visitor = (async () => {
      for (; !isDone; await sleep(500))
        slowest = Math.max(
          slowest,
          await secondsFor(() => server.text("/api/v1/events/1/standings?limit=10")),
        );
    })();
    const seconds = await secondsFor(runJobs);
    isDone = true;
    await visitor;
    if (hour > WARM_UP_FILES) turns.push({ seconds, baseline, slowest });
  }
  const [seconds, baseline] = ["seconds", "baseline"].map((figure) =>
    median(turns.map((turn) => turn[figure])),
  );
  const peak = megabytes(server.pid, "VmHWM");
  const { entrants } = (await event.load()).summary;
  report(
    seconds <= 6 * baseline && entrants === MOVING,
    `One donor file of ${round(current.bytes / 1e6)} MB (${round(current.packed.length / 1e6)} MB packed), ${round(entrants)} moving`,
    `${round(seconds, 2)} s; ${round(seconds / baseline, 1)} × gzip -dc | wc -l (${round(baseline, 2)} s); slowest reply meanwhile ${round(1000 * Math.max(...turns.map(({ slowest }) => slowest)))} ms`,
  );
  report(peak < 300, "Memory of the server that reads it", `peak ${round(peak)} MB`);
  await site.close();
}

async function standings() {
  const sites = [];
  for (const entrants of [200, 20_000]) {
    const site = await League.create({ env: { ENABLE_LARS_HARDWARE_UPDATE: "false" } });
    const event = await PlayedEvent.create(site, {
      groups: "North\nSouth",
      tiers: "Silver: 1M",
      minDays: 2,
      goal: 1e12,
    });
    const names = Array.from({ length: entrants }, (_, index) => `folder_${index}`);
    event.donors(...names);
    await event.fileAt("11T00:00:00");
    for (const time of ["11T23:00:00", "12T01:00:00"])
      await event.fileAt(
        time,
        Object.fromEntries(names.map((name, index) => [name, 1000 + ((index * 7919) % 2_000_003)])),
      );
    sites.push({ site, server: await startServer(site) });
  }
  for (const page of ["/events/1", "/events/1?page=8"]) {
    const [small, large] = await renderTimes(
      sites.map(({ server }) => server),
      page,
    );
    report(
      large <= 1.5 * small,
      `Uncached ${page}, 20,000 entrants against 200`,
      `${round(large / small, 2)} × (${round(large, 1)} and ${round(small, 1)} ms)`,
    );
  }
  for (const { site } of sites) await site.close({ verify: false });
}

export async function benchEvents() {
  await oneFile();
  await standings();
}

/** The simulated month of the tests, with every one of its files. */
export async function benchEventMonth() {
  const site = await League.create({ env: { ENABLE_LARS_HARDWARE_UPDATE: "false" } });
  const play = await playFoldingMonth(site, { tick: () => runDueJobs(site.app), everyFile: true });
  const wrong = await differences(play);
  report(
    wrong.length === 0,
    "Entrants of a simulated 36-day event who end on the truth",
    `${round(play.truth.length - wrong.length)} of ${round(play.truth.length)}`,
  );
  const [{ bytes, moves, days }] = await site.rows(`select
    (pg_total_relation_size('source_readings') + pg_total_relation_size('event_entries'))::float8 as bytes,
    (select count(*) from source_readings)::int as moves, (select sum(active_days) from entrants)::int as days`);
  const [{ all }] = await site.rows(
    `select sum(pg_total_relation_size(tablename::text))::float8 as "all" from pg_tables where tablename ~ '^(source|event|entrants)'`,
  );
  const perMove = bytes / moves;
  report(
    null,
    "Bytes stored",
    `${round(all / play.truth.length / 36)} an entrant-day in all; ${round(perMove)} for each hour in which a total moves, so ${round(24 * perMove)} a day at most (${round(days)} active days)`,
  );
  await site.close();
}
