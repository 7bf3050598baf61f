import { expect, test } from "vitest";
import { Flights } from "@/cli/server/flights";
import { Dropped, RenderQueue } from "@/cli/server/render-queue";
import { publicResponse } from "@/lib/site/web/public-responses";

const LIMITS = { waiting: 2, waitMs: 60_000, renderMs: 60_000 };
const WANTED = new AbortController().signal;

function setUp(limits) {
  const queue = new RenderQueue({ ...LIMITS, ...limits });
  const started = [];
  let release;
  const gate = new Promise((resolve) => (release = resolve));
  const draw = (name, abandoned = WANTED) =>
    queue
      .run("image", abandoned, () => (started.push(name), gate.then(() => name)))
      .catch((error) => (error instanceof Dropped ? "dropped" : error.message));
  return { queue, started, release, draw };
}

test("images, main pages and other addresses wait apart", async () => {
  const paths = ["/", "/live?x=1", "/hardware?q=1", "/teams/1", "/teams/1/badge.png"];
  expect(
    paths.map((path) => new RenderQueue().laneFor(publicResponse("GET", path), false)),
  ).toEqual(["main", "main", "other", "other", "image"]);
  const { queue, draw, release } = setUp();
  const images = ["a", "b", "c", "d"].map((name) => draw(name));
  expect(await queue.run("main", WANTED, async () => "page")).toBe("page");
  release();
  expect(await Promise.all(images)).toEqual(["a", "b", "c", "dropped"]);
});

test("a run of new variants of the home page leaves its lane to the one that people read", async () => {
  const queue = new RenderQueue();
  const home = publicResponse("GET", "/");
  const { draw, release } = setUp();
  const gate = draw("a");
  const lanes = [];
  const renders = Array.from({ length: 20 }, () => {
    lanes.push(queue.laneFor(home, false));
    return queue.run(lanes.at(-1), new AbortController().signal, () => gate);
  });
  expect(lanes.filter((lane) => lane === "main")).toHaveLength(5);
  expect(queue.laneFor(home, true)).toBe("main");
  release();
  await Promise.all(renders);
});

test("an abandoned render gives up its place in the queue, unless it has started", async () => {
  const { draw, started, release } = setUp();
  const left = new AbortController();
  const images = ["a", "b", "c"].map((name) => draw(name, left.signal));
  left.abort();
  images.push(draw("d"));
  expect(started).toEqual(["a"]);
  release();
  expect(await Promise.all(images)).toEqual(["a", "dropped", "dropped", "d"]);
});

test("a hung render is cut off, and the next one runs", async () => {
  const { queue } = setUp({ renderMs: 1 });
  let timeout;
  const hung = queue.run("image", WANTED, (signal) => new Promise(() => (timeout = signal)));
  const next = queue.run("image", WANTED, async () => "next");
  await expect(hung).rejects.toThrow("The render took more than");
  expect([timeout.aborted, await next]).toEqual([true, "next"]);
});

test("nobody waits for ever", async () => {
  const { draw, release } = setUp({ waitMs: 1 });
  const first = draw("a");
  expect(await draw("b")).toBe("dropped");
  release();
  expect(await first).toBe("a");
});

test("a shared render is dropped only when its last reader has left", async () => {
  const { draw, release } = setUp();
  const flights = new Flights();
  const join = (key) => {
    const left = new AbortController();
    return { left, ...flights.join(key, left.signal, (abandoned) => draw(key, abandoned)) };
  };
  const readers = ["a", "b", "b", "c", "c"].map(join);
  for (const index of [1, 3, 4]) readers[index].left.abort();
  const latecomer = join("c");
  release();
  const results = [readers[2], readers[4], latecomer].map(({ result }) => result);
  expect(await Promise.all(results)).toEqual(["b", "dropped", "c"]);
});
