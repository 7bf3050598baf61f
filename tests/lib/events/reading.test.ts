import { expect, test } from "vitest";
import { requestJobRun } from "@/lib/platform/jobs/records";
import { HOUR, PlayedEvent } from "@/tests/support/events";
import { ADMIN } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

const others = (count, units = 1) =>
  Array.from({ length: count }, (_, index) => `other${index}\t5\t${units}\t1\n`).join("");

async function begin() {
  const league = await newLeague();
  const event = await PlayedEvent.create(league);
  event.donors("Ann");
  await event.fileAt("11T00:30:00", {}, others(100));
  const readings = async () => (await league.rows("select from source_times")).length;
  return { league, event, readings };
}

test("nothing is fetched until two days before the start, but for the names of those who sign up", async () => {
  const league = await newLeague();
  const far = { startsAt: "2031-03-20T00:00:00Z", endsAt: "2031-03-21T00:00:00Z" };
  const event = await PlayedEvent.create(league, far);
  event.donors("Ann");
  const fetchesBy = async (time) => (await event.fileAt(time), event.file.replies.length);
  expect(await fetchesBy("10T13:00:00")).toBe(0);
  const signUp = await PlayedEvent.create(league, { ...far, entry: "sign-up" });
  expect([await fetchesBy("10T14:00:00"), await fetchesBy("12T14:00:00")]).toEqual([1, 1]);
  await signUp.signUp("Bo");
  expect([
    await fetchesBy("12T15:00:00"),
    await fetchesBy("17T23:00:00"),
    await fetchesBy("18T00:00:00"),
  ]).toEqual([2, 2, 3]);
});

test("an unchanged file costs a 304, and a second team is read from the same one at once", async () => {
  const { league, event, readings } = await begin();
  await league.tickAt(league.now.getTime() + HOUR / 2);
  expect(event.file.replies).toEqual([200, 304]);
  const second = await PlayedEvent.create(league, { team: "1" });
  await league.tickAt(league.now);
  expect([event.file.replies, (await second.load()).source.size.rows, await readings()]).toEqual([
    [200, 304, 200],
    100,
    2,
  ]);
  await requestJobRun(league.app, ADMIN, "source");
  await league.tickAt(league.now);
  expect(event.file.replies.at(-1)).toBe(304);
});

test("a stale, cut-off, short, HTML or misdated reply is no reading, and the next good one loses nothing", async () => {
  const { league, event, readings } = await begin();
  const failure = async () => (await event.load()).source.failure;
  const faults = { cut: "cut off", short: "much shorter", html: "web page" };
  for (const [fault, message] of Object.entries(faults)) {
    event.file.fault = fault;
    await event.nextFile({ Ann: 10 }, others(100));
    expect(await failure()).toContain(message);
  }
  event.file.fault = undefined;
  for (const stamp of ["2031-03-11T00:29:00Z", "2032-01-01T00:00:00Z"]) {
    event.file.publish(new Date(stamp), others(100));
    await league.tickAt(league.now.getTime() + HOUR);
  }
  expect([await readings(), await failure(), await event.inbox()]).toMatchObject([
    1,
    expect.stringContaining("is dated 1 Jan 2032"),
    [{ kind: "source" }],
  ]);
  await event.nextFile({}, others(100));
  expect([await event.scores(), await failure(), await event.inbox()]).toEqual([
    { Ann: 30 },
    null,
    [],
  ]);
});

test("when the whole world stands still, a new date on the file is no reading", async () => {
  const { event, readings } = await begin();
  await event.nextFile({}, others(100, 2));
  for (let hour = 0; hour < 2; hour += 1) await event.nextFile({}, others(100, 2));
  expect(await readings()).toBe(2);
  await event.nextFile({ Ann: 1 }, others(100, 5));
  expect(await readings()).toBe(3);
});

test("a team that the file does not know is pointed out", async () => {
  const league = await newLeague();
  const event = await PlayedEvent.create(league);
  await event.fileAt("10T12:00:00", {}, others(3));
  expect(await event.inbox()).toMatchObject([
    { summary: expect.stringContaining("lists nobody for this team") },
  ]);
});
