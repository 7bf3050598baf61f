import { readFileSync } from "node:fs";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { coalesce } from "@/cli/server/coalesce";
import { drawable } from "@/components/sharing/images";
import { CONFIG_NAMES, parseConfig } from "@/lib/core/config";
import { decimalNumber, optionalLink, wholeNumber } from "@/lib/core/fields";
import { ordinal, truncate } from "@/lib/core/format";
import { formatTime } from "@/lib/core/format-time";
import { clientAddress } from "@/lib/guards/client-address";
import { parsePeriod } from "@/lib/history/period";
import { batchSize } from "@/lib/jobs/batches";
import { clientConfig } from "@/lib/rigs/client-config";
import { createVault } from "@/lib/secrets/vault";
import { badgeSvg } from "@/lib/sharing/card";
import { teamsCsv } from "@/lib/sharing/csv";
import { standingsAsBbcode, standingsAsMarkdown } from "@/lib/sharing/forum-text";
import { rankSheet } from "@/lib/standings/standings";

const standingsOf = (...names) =>
  rankSheet({ teams: names.map((name, id) => ({ id, name })), categories: [], members: [] });

test.each([
  [{ PORT: "http" }, "PORT must be a whole number"],
  [{ COMPETITION_START_DAY: "29" }, "COMPETITION_START_DAY must be a whole number from 1 to 28"],
  [{ STATS_ENABLED: "maybe" }, "STATS_ENABLED must be true or false"],
  [{ STATS_URL_ROOT: "ftp://x" }, "STATS_URL_ROOT must be an http"],
  [{ ADMIN_USER: "root" }, "ADMIN_PASSWORD must be set along with ADMIN_USER"],
  [{ ENCRYPTION_KEY: "short" }, "ENCRYPTION_KEY must have at least 32"],
])("the setting %o is named as bad", (environment, message) =>
  expect(() => parseConfig(environment)).toThrow(message),
);

test("every setting is documented", () => {
  const docs = readFileSync("docs/settings.md", "utf8");
  expect(CONFIG_NAMES.filter((name) => !docs.includes(`\`${name}\``))).toEqual([]);
});

test("numbers are read as people type them, and never guessed at", () => {
  const whole = (text) => wholeNumber("N", 0, 1e9).safeParse(text).data;
  expect([" 1,234,567 ", "12", "1,23", "1.5", "1e3", "", "0x10"].map(whole)).toEqual([
    1_234_567,
    12,
    undefined,
    undefined,
    undefined,
    undefined,
    undefined,
  ]);
  expect(decimalNumber("N", 1, 1e6).safeParse("1,250").error.issues[0].message).toContain(
    "point for decimals",
  );
});

test("a link is http or https, or blank", () => {
  const link = (text) => optionalLink("L").safeParse(text).data;
  expect(
    [" https://a.example/x ", " ", "javascript:alert(1)", "//a.example", "http://"].map(link),
  ).toEqual(["https://a.example/x", null, undefined, undefined, undefined]);
});

test("impossible dates are no period", () => {
  expect(
    [
      ["day", "2031-02-29"],
      ["day", "2031-13-01"],
      ["month", "2031-1"],
      ["year", "31"],
      ["day", "2031-02-03T04"],
    ].map((args) => parsePeriod(...args)),
  ).toEqual(Array(5).fill(null));
  expect(parsePeriod("day", "2032-02-29").to).toEqual(new Date("2032-03-01"));
});

test("formats", () => {
  expect([1, 2, 3, 4, 11, 12, 21, 113].map(ordinal).join()).toBe(
    "1st,2nd,3rd,4th,11th,12th,21st,113th",
  );
  expect(truncate("ab👩‍🔬cdefgh", 6)).toBe("ab…");
  expect(formatTime(new Date("2031-01-01T00:05Z"), "full", "America/New_York")).toBe(
    "31 Dec 2030, 19:05 EST",
  );
});

test("no name becomes a formula in a CSV", () => {
  const names = ["=1+1", "+A1", "-A1", "@SUM(A1)", 'a,"b";=c'];
  const rows = parse(teamsCsv("2031-03", standingsOf(...names)), { columns: true });
  expect(rows.map((row) => row.team)).toEqual(["'=1+1", "'+A1", "'-A1", "'@SUM(A1)", 'a,"b";=c']);
});

test("names stay text in Markdown, BBCode, SVG and XML", () => {
  const name = "[url=x]a|b[/url] <i>@everyone</i> **!**";
  expect(standingsAsMarkdown("T", standingsOf(name))).toContain(
    "\\[url=x\\]a\\|b\\[/url\\] \\<i\\>@\u200Beveryone",
  );
  expect(standingsAsBbcode("T", standingsOf(name))).not.toMatch(/\[\/?url/);
  expect(
    badgeSvg({ heading: name, name: '"><script>', rank: "1st", score: "0", detail: name }),
  ).not.toMatch(/<script|<i>/);
  expect(
    clientConfig({ version: "v7", foldingName: 'a"/>&', team: 5, passkey: "k", device: "GPU" }),
  ).toMatch(/<user v="a&#34;\/&#62;&#38;"\/>[^]*<slot id="0" type="GPU"\/>/);
});

test("images draw only what their own font has", () => {
  expect(drawable("Zoë 🚀 Ĕ 折")).toBe("Zoë  E ?");
});

test("forwarded addresses count only as far as proxies are trusted", () => {
  expect(
    [0, 1, 5].map((trusted) => clientAddress("192.0.2.1, 192.0.2.2, ::ffff:127.0.0.1", trusted)),
  ).toEqual(["127.0.0.1", "192.0.2.2", "192.0.2.1"]);
  expect(clientAddress("2001:db8::1", 0)).toBe(clientAddress("2001:db8::2", 0));
});

test("a secret opens only under its own key", () => {
  const vault = createVault("a".repeat(32));
  expect(vault.open(vault.seal("secret"))).toBe("secret");
  expect(vault.seal("secret")).not.toBe(vault.seal("secret"));
  expect(() => createVault("b".repeat(32)).open(vault.seal("secret"))).toThrow("ENCRYPTION_KEY");
});

test("3,000 participants fit Inngest's 1,000 steps, at 30 s of requests a step", () => {
  expect(batchSize(3000, 2)).toBe(15);
  for (const rate of [0, 0.1, 2, 500])
    expect(Math.ceil(3000 / batchSize(3000, rate))).toBeLessThanOrEqual(900);
});

test("a coalesced read is never older than the question", async () => {
  let calls = 0;
  const read = coalesce(async () => {
    const call = ++calls;
    await new Promise(setImmediate);
    return call;
  });
  const early = [read(), read()];
  await Promise.resolve();
  expect(await Promise.all([...early, read(), read()])).toEqual([1, 1, 2, 2]);
});
