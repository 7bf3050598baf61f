import { setTimeout as sleep } from "node:timers/promises";
import { gzipSync } from "node:zlib";
import { PACKAGE_ROOT } from "@/cli/runtime/paths";
import { median, renderTimes, report, round, secondsFor, uncached } from "./measure";
import { PAGES, serve } from "./serve";
import { siteWithHistory } from "@/tests/support/large-site";

async function latency([young, usual, large]) {
  for (const path of PAGES) {
    const [oneMonth, fiveYears, onLarge] = await renderTimes([young, usual, large], path);
    if (path === PAGES[1]) {
      report(
        fiveYears < 50,
        `Uncached ${path}, usual site`,
        `median ${round(fiveYears, 1)} ms (large site: ${round(onLarge, 1)} ms)`,
      );
      report(
        onLarge <= 1.3 * fiveYears,
        `Uncached ${path}, large against usual`,
        `${round(onLarge / fiveYears, 2)} ×`,
      );
    }
    report(
      fiveYears <= 1.3 * oneMonth,
      `Uncached ${path}, five years against one month`,
      `${round(fiveYears / oneMonth, 2)} × (${round(fiveYears, 1)} and ${round(oneMonth, 1)} ms)`,
    );
  }
}

/** From the SQL log. The fewest of five tries, since the timer's statements can fall in between. */
async function statements(site) {
  const server = await serve(site, { LOG_LEVEL: "debug" });
  // The jobs that are due at the start can outlast all five.
  while (server.output) {
    server.output = "";
    await sleep(2000);
  }
  const counts = [];
  for (const path of PAGES) {
    const tries = [];
    for (let turn = 0; turn < 5; turn += 1) {
      server.output = "";
      await server.text(path, uncached());
      await sleep(50);
      tries.push(server.output.match(/"channel":"sql"/g).length);
    }
    counts.push(Math.min(...tries));
  }
  await server.stop();
  return counts.join(", ");
}

async function stampede(site, server) {
  await site.adjust({ id: 1 }, { points: 1 });
  const replies = await Promise.all(Array.from({ length: 200 }, () => server.get("/")));
  const [renders, errors] = [
    replies.filter((reply) => reply.headers.get("x-cache") === "miss").length,
    replies.filter((reply) => !reply.ok).length,
  ];
  await Promise.all(replies.map((reply) => reply.arrayBuffer()));
  report(
    renders === 1 && errors === 0,
    "200 readers after an invalidation",
    `${renders} render, ${errors} errors`,
  );
}

async function firstVisit(site) {
  const times = { new: [], existing: [] };
  for (let turn = 0; turn < 5; turn += 1) {
    const env = {
      DATABASE_URL: "",
      DATA_DIR: `${site.folder}/data-${turn}`,
      npm_config_update_notifier: "false",
    };
    for (const seconds of Object.values(times)) {
      let server;
      const start = async () =>
        (server = await serve(site, env, { command: ["npm"], cwd: PACKAGE_ROOT })).text("/");
      seconds.push(await secondsFor(start));
      await server.stop();
    }
  }
  for (const [which, seconds] of Object.entries(times))
    report(
      median(seconds) < 5,
      `npm start to the first page, ${which} data folder`,
      `median ${round(median(seconds), 1)} s; slowest ${round(Math.max(...seconds), 1)} s`,
    );
}

async function scriptSize(server, path) {
  const sources = new Set(
    (await server.text(path))
      .replace(/<script[^>]*noModule[^>]*>/g, "")
      .match(/\/_next\/static\/[\w/.~-]+\.js/g),
  );
  let bytes = 0;
  for (const source of sources) bytes += gzipSync(await server.text(source)).length;
  report(bytes <= 160_000, `Gzipped JavaScript, ${path}`, `${round(bytes / 1000)} KB`);
}

export async function benchPages() {
  const sites = [
    await siteWithHistory(10, 1),
    await siteWithHistory(10, 60),
    await siteWithHistory(100, 60),
  ];
  const [, usual, large] = sites;
  const [{ bytes }] = await large.rows(
    "select pg_database_size(current_database())::float8 as bytes",
  );
  report(bytes / 1500 < 2e6, "Database size", `${round(bytes / 1500)} bytes a participant-year`);

  const servers = [];
  for (const site of sites) servers.push(await serve(site));
  await latency(servers);
  await stampede(large, servers[2]);
  for (const path of PAGES.slice(0, 2)) await scriptSize(servers[1], path);
  for (const server of servers) await server.stop();

  const [few, many] = [await statements(usual), await statements(large)];
  report(few === many, "Statements a page", `${few} with 30 participants; ${many} with 300`);
  await firstVisit(usual);
  for (const site of sites) await site.close();
}
