import { setTimeout as sleep } from "node:timers/promises";
import { renderTimes, report, round, secondsFor, uncached } from "./measure";
import { serve } from "./serve";
import { siteWithHistory } from "@/tests/support/large-site";

const percentile95 = (values) =>
  values.toSorted((a, b) => a - b)[Math.ceil(values.length * 0.95) - 1];

/** 100 images and 100 pages, no two of which share a render. */
function distinctAddresses() {
  const ids = Array.from({ length: 25 }, (_, index) => index + 1);
  const year = new Date().getUTCFullYear() - 1;
  const months = ids.map(
    (id) => `${year - Math.floor(id / 12)}-${String(1 + (id % 12)).padStart(2, "0")}`,
  );
  return ids.flatMap((id, index) => [
    `/participants/${id}/badge.png`,
    `/participants/${id}`,
    `/participants/${id}/preview.png`,
    `/participants/${id}?year=${year}`,
    `/preview.png?month=${months[index]}`,
    `/teams/1?month=${months[index]}`,
    id <= 20
      ? `/teams/${1 + (id % 10)}/${id <= 10 ? "badge" : "preview"}.png`
      : `/participants/${id + 5}/preview.png`,
    `/hardware?q=${id}`,
  ]);
}

async function homeMs(server, init) {
  const seconds = await secondsFor(async () => {
    const reply = await server.get("/", init);
    if (!reply.ok) throw new Error(`The home page answered ${reply.status}`);
    await reply.arrayBuffer();
  });
  return seconds * 1000;
}

async function duringBurst(server, quiet, what, init) {
  let isOver = false;
  const statuses = Promise.all(
    distinctAddresses().map(async (path) => {
      const reply = await server.get(path);
      await reply.arrayBuffer();
      return reply.status;
    }),
  ).finally(() => (isOver = true));
  const times = [];
  const seconds = await secondsFor(async () => {
    for (; !isOver; await sleep(20)) times.push(await homeMs(server, init()));
  });
  const served = (await statuses).filter((status) => status === 200).length;
  const slow = percentile95(times);
  report(
    slow < 10 * quiet && served === 200,
    `Home page, ${what}, during a burst of 200 addresses`,
    `95th percentile ${round(slow)} ms, ${round(slow / quiet, 1)} × a quiet render (${round(quiet, 1)} ms); ${served} served in ${round(seconds, 1)} s`,
  );
}

async function afterAbandoned(server, quiet) {
  const signal = AbortSignal.timeout(200);
  const images = distinctAddresses().filter((path) => path.includes(".png"));
  await Promise.allSettled(images.map((path) => server.text(path, { signal })));
  const time = await homeMs(server);
  report(
    time < 10 * quiet,
    "Home page after 100 abandoned images",
    `${round(time)} ms, ${round(time / quiet, 1)} × a quiet render`,
  );
}

export async function benchBurst() {
  const site = await siteWithHistory(10, 60);
  try {
    const server = await serve(site);
    for (const path of distinctAddresses().slice(0, 8)) await server.text(path);
    const [quiet] = await renderTimes([server], "/");
    const emptyCache = () => site.adjust({ id: 1 }, { points: 1 });
    await emptyCache();
    await duringBurst(server, quiet, "as visitors get it", () => ({}));
    await emptyCache();
    await duringBurst(server, quiet, "rendered each time", uncached);
    await emptyCache();
    await afterAbandoned(server, quiet);
  } finally {
    await site.close();
  }
}
