import { siteWithHistory } from "@/tests/support/large-site";
import { startBaselines } from "./baselines";
import { load, median, renderTimes, report, requestsPerSecond, round, WRK } from "./measure";
import { serveRelease } from "./release";
import { serve } from "./serve";

async function sizes(servers) {
  const bytes = [];
  for (const server of servers) bytes.push(Buffer.byteLength(await server.text("/")));
  report(
    bytes[0] <= 100_000 && Math.max(...bytes) <= 150_000,
    "Home page HTML, with 30, 300 and 3,000 participants",
    `${bytes.map((size) => round(size / 1000)).join(", ")} KB`,
  );
}

async function latency(servers) {
  const release = process.env.RELEASE ? [await serveRelease(process.env.RELEASE)] : [];
  const [usual, large, huge, released] = await renderTimes([...servers, ...release], "/");
  await release[0]?.stop();
  report(
    released ? usual <= 0.6 * released : null,
    "Uncached home page, usual site",
    `median ${round(usual, 1)} ms` +
      (released ? `; ${round(usual / released, 2)} × the release (${round(released, 1)} ms)` : ""),
  );
  report(
    huge <= 2 * usual,
    "Uncached home page, 3,000 participants against 30",
    `${round(huge / usual, 2)} × (${round(huge, 1)} ms; ${round(large, 1)} ms with 300)`,
  );
}

async function throughput(server) {
  const baselines = await startBaselines(
    await server.text("/"),
    await server.text("/folding/stats/leaderboard"),
  );
  for (const [path, same, shareOfBare] of [
    ["/", "/", 0.5],
    ["/folding/stats/leaderboard", "/data", 0],
  ]) {
    const urls = [server.url + path, baselines.next.url + same, baselines.bare.url + same];
    for (const url of urls) await load(url, { duration: 2 });
    // They take turns, so that a slow spell of the machine falls on all alike. One turn can be off by half.
    const rates = urls.map(() => []);
    for (let turn = 0; turn < 31; turn += 1)
      for (const [index, url] of urls.entries()) rates[index].push(await requestsPerSecond(url));
    const [ours, next, bare] = rates.map(median);
    report(
      ours >= 0.8 * next && ours >= shareOfBare * bare,
      `Requests a second (${WRK ? "wrk" : "autocannon"}), ${path}`,
      `${round(ours)}; ${round(ours / next, 2)} × static Next.js (${round(next)}), ${round(ours / bare, 2)} × node:http (${round(bare)})`,
    );
  }
  baselines.stop();
}

export async function benchHome() {
  const sites = [
    await siteWithHistory(10, 60),
    await siteWithHistory(100, 1),
    await siteWithHistory(1000, 0),
  ];
  const servers = [];
  for (const site of sites) servers.push(await serve(site));
  await sizes(servers);
  await latency(servers);
  await throughput(servers[0]);
  for (const site of sites) await site.close({ verify: false });
}
