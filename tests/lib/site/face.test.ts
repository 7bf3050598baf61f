import path from "node:path";
import sharp from "sharp";
import { expect, test } from "vitest";
import { retireParticipant } from "@/lib/league/participants/retire";
import { VISITOR } from "@/lib/platform/actor";
import { loadSettings } from "@/lib/platform/settings/site";
import { createBackup } from "@/lib/site/backup/create";
import { restoreBackup } from "@/lib/site/backup/restore";
import { countContents } from "@/lib/site/contents";
import { setAccent, STANDARD_ACCENT } from "@/lib/site/face/accent";
import {
  currentAnnouncements,
  deleteAnnouncement,
  saveAnnouncement,
} from "@/lib/site/face/announcements";
import { drawLogo } from "@/lib/site/face/draw-logo";
import { findLogoFile, removeLogo, setLogo } from "@/lib/site/face/logo";
import { reachStep, stepToResume } from "@/lib/site/settings/guide";
import { saveSiteSettings } from "@/lib/site/settings/save";
import { sitemapXml } from "@/lib/site/web/sitemap";
import { ADMIN, MIGRATIONS } from "@/tests/support/league";
import { newLeague } from "@/tests/support/vitest";

const picture = (width, height, background = "#cc0000") =>
  sharp({ create: { width, height, channels: 4, background } });
const transparent = { r: 0, g: 0, b: 0, alpha: 0 };

async function pixelAt(png, left, top) {
  const pixel = sharp(png).extract({ left, top, width: 1, height: 1 }).removeAlpha();
  return [...(await pixel.raw().toBuffer())];
}

test.each([
  ["png", (image) => image.toColourspace("grey16")],
  ["jpeg", (image) => image.toColourspace("cmyk")],
  ["webp", (image) => image],
  ["gif", (image) => image],
])("a %s logo becomes a PNG of each size", async (format, vary) => {
  const { files } = await drawLogo(await vary(picture(200, 100)).toFormat(format).toBuffer());
  const made = await Promise.all(files.map(([, png]) => sharp(png).metadata()));
  expect(made.map(({ format, width, height }) => `${format} ${width}x${height}`)).toEqual(
    ["192x192", "512x512", "168x84", "48x48", "180x180", "512x512"].map((size) => `png ${size}`),
  );
});

test("a white logo without a background gets a dark one, and stays inside a phone's mask", async () => {
  const white = picture(96, 96, "#ffffff").extend({ top: 2, left: 2, background: transparent });
  const { maskable } = Object.fromEntries((await drawLogo(await white.png().toBuffer())).files);
  expect(Math.min(...(await pixelAt(maskable, 256, 256)))).toBeGreaterThan(245);
  expect(Math.max(...(await pixelAt(maskable, 404, 404)))).toBeLessThan(50);
});

test("anything but a whole raster picture within the limits is refused, with the reason", async () => {
  const png = await picture(300, 300).png().toBuffer();
  for (const [bytes, reason] of [
    [Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="99" height="99"/>'), "not a PNG"],
    [await picture(64, 64).tiff().toBuffer(), "not a PNG"],
    [Buffer.alloc(0), "not a PNG"],
    [png.subarray(0, 200), "damaged or cut off"],
    [Buffer.concat([png, Buffer.alloc(3 * 1024 * 1024)]), "larger than 3 MB"],
    [await picture(5000, 40).png().toBuffer(), "5,000 × 40 pixels"],
    [await picture(16, 16).png().toBuffer(), "16 × 16 pixels"],
  ])
    await expect(drawLogo(bytes)).rejects.toThrow(reason);
});

test("a league is guided, gets its face, lists its pages, and keeps all that in a backup", async () => {
  const league = await newLeague({ now: "2031-03-10T12:00:00Z" });
  const { app } = league;
  const resume = async () => stepToResume(app.db, await countContents(app.db));
  expect(await resume()).toBe("league");
  const [ann, bo] = [await league.join(), await league.join()];
  expect(await resume(), "a site that was filled without the guide").toBeUndefined();
  await reachStep(app, ADMIN, "key");
  await reachStep(app, ADMIN, "hardware");
  expect(await resume()).toBe("key");
  await reachStep(app, ADMIN, "share");
  expect(await resume()).toBeUndefined();

  const save = (input) => saveSiteSettings(app, ADMIN, input).then(() => loadSettings(app));
  const team = async (teamNumber) => (await save({ teamNumber })).teamNumber;
  expect((await loadSettings(app)).teamNumber).toBeNull();
  expect([await team("0"), await team(" ")]).toEqual([0, null]);
  expect(await team("https://stats.foldingathome.org/team/4242")).toBe(4242);
  for (const written of [
    "#4242",
    "Team 4242",
    "example.org/team/4242?a=1",
    "example.org/?s=&t=4242",
  ])
    expect(await team(written), written).toBe(4242);
  for (const [rootUrl, stored] of [
    ["example.org/admin/settings", "https://example.org"],
    ["https://example.org/join", "https://example.org"],
    ["http://admin/", "http://admin"],
  ])
    expect(await save({ rootUrl })).toMatchObject({ rootUrl: stored });
  await expect(team("Otters")).rejects.toThrow("Team number must be");
  expect((await loadSettings(league.newInstance({ FOLDING_TEAM: "7" }))).teamNumber).toBe(7);
  await expect(save({ accent: "red;" })).rejects.toThrow("Write the colour");

  const post = (input, id) => saveAnnouncement(app, ADMIN, input, id);
  const showing = async () => (await currentAnnouncements(app)).map(({ title }) => title);
  const { id } = await post({ title: "Welcome" });
  await post({ title: "Today", endsOn: "2031-03-10" });
  await post({ title: "Tomorrow", startsOn: "2031-03-11" });
  await expect(post({ title: "A", endsOn: "2031-03-09" })).rejects.toThrow("before the first");
  await expect(post({ title: "A", endsOn: "2031-02-30" })).rejects.toThrow("must be a date");
  await expect(saveAnnouncement(app, VISITOR, { title: "A" })).rejects.toThrow("Only an admin");
  league.setTime("2031-03-10T23:59:59Z");
  expect(await showing()).toEqual(["Today", "Welcome"]);
  league.advance(1);
  await post({ title: "Hello" }, id);
  expect(await showing()).toEqual(["Tomorrow", "Hello"]);
  await deleteAnnouncement(app, ADMIN, id);
  await expect(post({ title: "Hello" }, id)).rejects.toThrow("does not exist");
  for (let kept = 2; kept < 30; kept += 1) await post({ title: "More" });
  await expect(post({ title: "Too many" })).rejects.toThrow("Delete an old one");

  await retireParticipant(app, ADMIN, bo.id);
  await league.tickAt("2031-04-01T00:00:00Z");
  const sitemap = await sitemapXml(app.db, "https://example.org/a&b");
  const paths = [...sitemap.matchAll(/<loc>https:\/\/example\.org\/a&#38;b(.*?)</g)].map(
    ([, listed]) => listed,
  );
  expect(paths.filter((listed) => /\d/.test(listed))).toEqual([
    ...["/results/2031/03", "/teams/1", "/teams/2", `/participants/${ann.id}`],
    ...["/hardware/1", "/hardware/2"],
  ]);

  const logo = await picture(64, 64).png().toBuffer();
  await expect(setLogo(app, VISITOR, logo)).rejects.toThrow("Only an admin");
  await setLogo(app, ADMIN, logo);
  await saveSiteSettings(app, ADMIN, { accent: "#AA00FF", logo: null, prizesText: "A **mug**" });
  const file = path.join(league.folder, "backup.gz");
  await createBackup(app, MIGRATIONS, file);
  await removeLogo(app, ADMIN);
  expect(await findLogoFile(app.db, "512")).toBeUndefined();
  expect((await loadSettings(app)).logo).toBeNull();

  const copy = await newLeague({ migrate: false, now: league.now });
  await restoreBackup(copy.app, MIGRATIONS, file);
  const { png, version } = await findLogoFile(copy.app.db, "512");
  expect(await pixelAt(png, 256, 256)).toEqual([expect.closeTo(204, -1), 0, 0]);
  expect(await loadSettings(copy.app)).toMatchObject({
    accent: "#aa00ff",
    logo: { version },
    prizesText: "A **mug**",
  });
  expect(await currentAnnouncements(copy.app)).toHaveLength(29);
});

test("a stale form undoes no newer announcement, colour or logo", async () => {
  const { app } = await newLeague();
  const conflict = "Someone else changed this";
  const { id } = await saveAnnouncement(app, ADMIN, { title: "Old", text: "Old" });
  await saveAnnouncement(app, ADMIN, { title: "Old", text: "Theirs" }, id);
  const edit = (typed) =>
    saveAnnouncement(app, ADMIN, { "was.title": "Old", "was.text": "Old", ...typed }, id);
  expect(await edit({ title: "Mine", text: "Old" })).toMatchObject({
    title: "Mine",
    text: "Theirs",
  });
  await expect(edit({ title: "Old", text: "Mine" })).rejects.toThrow(conflict);

  const colour = (accent, was = STANDARD_ACCENT) =>
    setAccent(app, ADMIN, { accent, "was.accent": was });
  await colour("#ff0000");
  await colour(STANDARD_ACCENT);
  await expect(colour("#0000ff")).rejects.toThrow(conflict);
  expect((await loadSettings(app)).accent).toBe("#ff0000");
  await colour(STANDARD_ACCENT, "#ff0000");
  expect((await loadSettings(app)).accent).toBeNull();

  const [red, blue] = await Promise.all(
    ["red", "blue"].map((name) => picture(64, 64, name).png().toBuffer()),
  );
  await setLogo(app, ADMIN, red, { "was.logo": "" });
  const { logo } = await loadSettings(app);
  await expect(setLogo(app, ADMIN, blue, { "was.logo": "" })).rejects.toThrow(conflict);
  await expect(removeLogo(app, ADMIN, { "was.logo": "older" })).rejects.toThrow(conflict);
  await removeLogo(app, ADMIN, { "was.logo": "older", "keep.logo": "theirs" });
  expect((await loadSettings(app)).logo).toEqual(logo);
  await removeLogo(app, ADMIN, { "was.logo": logo.version });
  expect((await loadSettings(app)).logo).toBeNull();
});
