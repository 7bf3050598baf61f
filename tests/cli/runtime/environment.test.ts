import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import iconv from "iconv-lite";
import { expect, test } from "vitest";
import { readSettings } from "@/cli/runtime/environment";
import { scratchFolder } from "@/tests/support/postgres";

function read(content, { sites = [], environment = {} } = {}) {
  const folder = scratchFolder();
  writeFileSync(path.join(folder, ".env"), content);
  for (const site of sites) mkdirSync(path.join(folder, site), { recursive: true });
  const { config, remarks } = readSettings({ HOME: "/home/otter", ...environment }, folder);
  return { folder, config, remarks: remarks.map((remark) => remark.join(" ")) };
}

const starting = (...texts) => texts.map((text) => expect.stringMatching(`^${text}`));

test.each(
  ["utf-8", "utf-16le", "utf-16be", "utf-32le", "utf-32be"].flatMap((encoding) => [
    [encoding, true],
    [encoding, false],
  ]),
)("%s is read (byte-order mark: %s)", (encoding, addBOM) => {
  const bytes = iconv.encode("COMPETITION_START_DAY=1\r\nTITLE=Café Cup\r\n", encoding, { addBOM });
  expect(read(bytes)).toMatchObject({
    config: { COMPETITION_START_DAY: 1, TITLE: "Café Cup" },
    remarks: [],
  });
});

test("a line that is not UTF-8 is read as Windows-1252 and named, but a key stays what it was", () => {
  const key = "k".repeat(32);
  const bytes = Buffer.concat([
    Buffer.from("CONTACT_NAME=Zoë\n"),
    iconv.encode(`TITLE=Café – Cup\nENCRYPTION_KEY=${key}é\n`, "windows-1252"),
  ]);
  expect(read(bytes)).toMatchObject({
    config: { CONTACT_NAME: "Zoë", TITLE: "Café – Cup", ENCRYPTION_KEY: `${key}\uFFFD` },
    remarks: starting("note .env line 2: TITLE", "note .env line 3: ENCRYPTION_KEY"),
  });
});

test.each([
  ["LOG_LEVEL=INFO", "info"],
  ["LOG_LEVEL=Warning", "warn"],
  ["COMPETITION_START_DAY=01", 1],
  ...["1,000,000", "1 000 000", "1.000.000", "1_000_000", "1'000'000"].map((written) => [
    `HOLD_MINIMUM_POINTS=${written}`,
    1_000_000,
  ]),
  ["HOLD_PPD_FACTOR=2,5", 2.5],
  ["PORT=8080 # the proxy's", 8080],
  ['TITLE="Otter Cup #1"', "Otter Cup #1"],
  ["TITLE=Win $HOME 100%", "Win $HOME 100%"],
  ...["~", "$HOME", "${HOME}", "%HOME%", "$env:HOME"].map((home) => [
    `DATA_DIR=${home}/league`,
    "/home/otter/league",
  ]),
])("%s is %s", (line, value) =>
  expect(read(`${line}\nDOMAIN=example.org\n`)).toMatchObject({
    config: { [line.split("=")[0]]: value },
    remarks: [],
  }),
);

test.each([
  "HOLD_MINIMUM_POINTS=1.000",
  "HOLD_MINIMUM_POINTS=1,00,0",
  "HOLD_PPD_FACTOR=1,500",
  "DATA_DIR=$NOWHERE/league",
  "DATA_DIR=~ann/league",
  "DATA_DIR=$(pwd)/data",
  "DATA_DIR=${XDG_DATA_HOME:-/srv}/league",
  String.raw`DATA_DIR="C:\new"`,
])("%s is refused by its line", (line) =>
  expect(() => read(`# Ours\n${line}`)).toThrow(`.env line 2: ${line.split("=")[0]} `),
);

test.each([
  ["COMPETITON_START_DAY=1", "problem .*Did you mean COMPETITION_START_DAY"],
  ["title=Cup", "problem .*Did you mean TITLE"],
  ["PROT=80", "problem .*Did you mean PORT"],
  ["set PORT=80", "problem .env line 1: this is not NAME=value"],
  ["TITLE=${LEAGUE} Cup", "note .env line 1: TITLE is taken letter by letter"],
  [
    `ENCRYPTION_KEY=$(openssl rand -base64 48 | head -c 40)`,
    "note .env line 1: ENCRYPTION_KEY is taken",
  ],
  ["ADMIN_PASSWORD=tulip otter # grain\nADMIN_USER=a", "note .env line 1: ADMIN_PASSWORD ends"],
  ["AUTH_SECRET_KEY=x", "note .env line 1: AUTH_SECRET_KEY is not a setting"],
  ["INNGEST_SIGN_KEY=x", "note .env line 1: INNGEST_SIGN_KEY is not a setting"],
  ["POSTGRES_URL=postgres://127.0.0.1/x", "note .env line 1: POSTGRES_URL is ignored"],
  ["COLOUR=red", "note .env line 1: COLOUR is not a setting"],
  ["s3cr3tTail==", "note .env line 1: this is not a setting"],
  ["TITLE=“Cup”", "note .env line 1: the quotes are read as part of TITLE"],
  ['TITLE="Cup\nCONTACT_NAME=Ann"', "note .env line 1: TITLE runs on to line 2"],
  ["PORT=1\nPORT=2", "note .env line 2: PORT is also set on line 1"],
])("%s is remarked on", (content, remark) =>
  expect(read(content).remarks).toEqual(starting(remark)),
);

test("a value stays cut at #, with a warning that does not show it", () => {
  const { config, remarks } = read(
    "TITLE=Otter Cup #1\nREAD_ONLY_USER=viewer2\nREAD_ONLY_PASSWORD=marmalade-sky#77\n",
  );
  expect(config).toMatchObject({ TITLE: "Otter Cup", READ_ONLY_PASSWORD: "marmalade-sky" });
  expect(remarks).toEqual(
    starting("note .env line 1: TITLE ends", "note .env line 3: READ_ONLY_PASSWORD ends"),
  );
  expect(remarks.join()).not.toMatch(/marmalade|77/);
});

test.each([
  ["~/league", "~/league"],
  ["$HOME/league", "$HOME/league"],
  ["café", "caf\uFFFD"],
])("a site that %s once put into %s stays there", (written, literal) => {
  const { folder, config, remarks } = read(Buffer.from(`DATA_DIR=${written}`, "latin1"), {
    sites: [`${literal}/postgres`],
  });
  expect(config.DATA_DIR).toBe(path.join(folder, literal));
  expect(remarks.at(-1)).toMatch("line 1: DATA_DIR is taken letter by letter");
});

test("a site that was set up while its UTF-16 file went unread keeps its database and key", () => {
  const text = `TITLE=Cup\nDATABASE_URL=postgres://127.0.0.1/x\nENCRYPTION_KEY=${"k".repeat(32)}`;
  const bytes = iconv.encode(text, "utf-16");
  const environment = { DATA_DIR: "data" };
  const old = read(bytes, { environment, sites: ["data/postgres", "data/encryption-key"] });
  expect([old.config.TITLE, old.config.DATABASE_URL, old.config.ENCRYPTION_KEY]).toEqual([
    "Cup",
    undefined,
    undefined,
  ]);
  expect(old.remarks).toEqual(starting("note .env line 2", "note .env line 3"));
  for (const sites of [[], ["data/postgres", "data/encryption-key", "data/settings-read"]])
    expect(read(bytes, { environment, sites }).config.ENCRYPTION_KEY).toBe("k".repeat(32));
});
