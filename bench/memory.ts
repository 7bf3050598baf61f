import { setTimeout as sleep } from "node:timers/promises";
import { load, median, megabytes, report, round, uncached } from "./measure";
import { PAGES, serve } from "./serve";
import { siteWithHistory } from "@/tests/support/large-site";

const SOAK_MINUTES = 10;

/** Every fourth request misses the cache, and a write empties it every ten seconds. */
async function soak(site) {
  const server = await serve(site);
  for (const path of PAGES) await server.text(path);
  await sleep(30_000);
  const idle = megabytes(server.pid);
  report(idle < 200, "Memory, idle after serving each page once", `${round(idle)} MB`);
  const samples = [];
  const sampler = setInterval(
    () => (samples.push(megabytes(server.pid)), site.adjust({ id: 1 }, { points: 1 })),
    10_000,
  );
  let turn = 0;
  const nextRequest = () =>
    ++turn % 4 === 0
      ? { path: PAGES[(turn / 4) % PAGES.length], ...uncached() }
      : { path: PAGES[turn % PAGES.length], headers: {} };
  await load(server.url, {
    duration: SOAK_MINUTES * 60,
    // Seconds. On a busy machine, a slow reply is no reason to lose the measurement.
    timeout: 60,
    requests: [{ setupRequest: (request) => ({ ...request, ...nextRequest() }) }],
  });
  clearInterval(sampler);
  const fifth = Math.ceil(samples.length / 5);
  const [early, late, peak] = [
    median(samples.slice(fifth, 2 * fifth)),
    median(samples.slice(-fifth)),
    megabytes(server.pid, "VmHWM"),
  ];
  report(
    peak < 450 && late <= 1.1 * early,
    `Memory, ${SOAK_MINUTES} minutes under load`,
    `peak ${round(peak)} MB; ${round(early)} MB in the second fifth, ${round(late)} MB in the last`,
  );
}

export async function benchMemory() {
  const site = await siteWithHistory(10, 60);
  try {
    await soak(site);
  } finally {
    await site.close();
  }
}
