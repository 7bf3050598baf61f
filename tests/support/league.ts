import assert from "node:assert/strict";
import { createHash, randomUUID } from "node:crypto";
import { renameSync, writeFileSync } from "node:fs";
import path from "node:path";
import { sql } from "drizzle-orm";
import { MIGRATIONS_FOLDER } from "@/cli/runtime/paths";
import { readMigrations } from "@/db/migrate";
import { parseConfig } from "@/lib/core/config";
import { createHardware } from "@/lib/league/hardware/edit";
import { createParticipant } from "@/lib/league/participants/join";
import { createTeam } from "@/lib/league/teams/edit";
import { closeApp, createApp } from "@/lib/platform/app";
import { adjustScore } from "@/lib/review/adjustments/adjust";
import { answerQuestion } from "@/lib/review/questions/decide";
import { listOpenCases } from "@/lib/review/questions/list";
import { verifyLedger } from "@/lib/review/verify";
import { monthOf } from "@/lib/scoring/calendar";
import { prepareSite } from "@/lib/site/prepare";
import { runDueJobs, runNow } from "@/lib/site/scheduler/direct";
import { FakeUpstream } from "@/lib/sources/fake-upstream";
import { loadSheet } from "@/lib/standings/load-sheet";
import { findResult } from "@/lib/standings/results/results";
import { rankSheet } from "@/lib/standings/standings";
import { createDatabase, dropDatabase, MIGRATED, scratchFolder } from "./postgres";

export const ADMIN = { role: "admin", name: "organiser", accountId: 1 };
export const MIGRATIONS = readMigrations(MIGRATIONS_FOLDER);
export const TEST_KEY = "test-encryption-key-of-32-letters";
/** Past 32 bits, as real lifetime totals are. */
export const LIFETIME = 5_000_000_000;

export const passkeyOf = (name) => createHash("md5").update(name).digest("hex");
export const asParticipant = ({ id, displayName }) => ({
  role: "participant",
  name: displayName,
  participantId: id,
});

/** A site with its own database, fake upstream and clock, and short ways to act on it. */
export class League {
  logs = [];
  brokenTables = [];
  stops = [];
  serial = 0;
  folder = scratchFolder();
  clockFile = path.join(this.folder, "clock");

  static async create({ now = "2031-03-10T12:00:00Z", env = {}, migrate = true } = {}) {
    const league = new League();
    league.upstream = await FakeUpstream.start();
    league.env = {
      DATABASE_URL:
        env.DATABASE_URL ?? (await createDatabase(undefined, migrate ? MIGRATED : undefined)),
      AUTH_SECRET: "test-auth-secret-of-32-characters",
      ENCRYPTION_KEY: TEST_KEY,
      ...league.upstream.settings,
      UPSTREAM_REQUESTS_PER_SECOND: "0",
      SECONDS_BETWEEN_HTTP_REQUEST_ATTEMPTS: "0",
      MAXIMUM_HTTP_REQUEST_ATTEMPTS: "2",
      // So small that a transaction which reaches for a second connection hangs under load.
      DATABASE_POOL_SIZE: "4",
      ...env,
    };
    const { DATABASE_URL } = league.env;
    if (!env.DATABASE_URL) league.stops.push(() => dropDatabase(DATABASE_URL));
    league.setTime(now);
    league.upstream.clock = () => league.now;
    league.app = league.newInstance();
    if (migrate) await prepareSite(league.app, MIGRATIONS);
    return league;
  }

  /** Another process's view of the same site. */
  newInstance(env = {}) {
    const app = createApp(parseConfig({ ...this.env, ...env }), {
      clock: () => this.now,
      logSink: { write: (line) => this.logs.push(line) },
    });
    this.stops.push(() => closeApp(app));
    return app;
  }

  /** Every test ends with the ledger verified. */
  async close({ verify = true } = {}) {
    try {
      for (const name of this.brokenTables)
        await this.rows(`alter table broken_${name} rename to ${name}`);
      if (verify) assert.deepEqual(await verifyLedger(this.app), []);
    } finally {
      for (const stop of this.stops.toReversed()) await stop();
      await this.upstream.stop();
    }
  }

  /** Makes every query that names a table fail, until the test ends. */
  async breakTable(name) {
    await this.rows(`alter table ${name} rename to broken_${name}`);
    this.brokenTables.push(name);
  }

  setTime(time) {
    this.now = new Date(time);
    writeFileSync(`${this.clockFile}.new`, String(this.now.getTime()));
    renameSync(`${this.clockFile}.new`, this.clockFile);
  }

  advance(minutes) {
    this.setTime(this.now.getTime() + minutes * 60_000);
  }

  async tickAt(time) {
    this.setTime(time);
    await runDueJobs(this.app);
  }

  poll() {
    this.advance(1);
    return runNow(this.app, ADMIN, "poll");
  }

  hardware(overrides = {}) {
    const name = overrides.name ?? `Card ${++this.serial}`;
    return createHardware(this.app, ADMIN, {
      name,
      displayName: name,
      make: "NVIDIA",
      type: "GPU",
      multiplier: 1,
      averagePpd: 1_000_000,
      ...overrides,
    });
  }

  team(name = `Team ${++this.serial}`) {
    return createTeam(this.app, ADMIN, { name });
  }

  /** A name + passkey that upstream knows. */
  donor(foldingName = `folder${++this.serial}`, passkey = passkeyOf(foldingName)) {
    const credentials = { foldingName, passkey };
    this.upstream.set(credentials, { points: LIFETIME, units: 100 });
    return credentials;
  }

  async join({
    name,
    team,
    hardware,
    multiplier = 1,
    credentials = this.donor(name),
    ...rest
  } = {}) {
    const participant = await createParticipant(this.app, ADMIN, {
      ...credentials,
      displayName: name ?? credentials.foldingName,
      categoryKey: "WILDCARD",
      teamId: (team ?? (await this.team())).id,
      hardwareId: (hardware ?? (await this.hardware({ multiplier }))).id,
      ...rest,
    });
    return { ...participant, ...credentials };
  }

  earn(person, points, units = 1) {
    this.upstream.earn(person, points, units);
  }

  async earnAndPoll(person, points, units = 1) {
    this.earn(person, points, units);
    await this.poll();
  }

  /** What the organiser is being asked, oldest first. */
  async questions(kind) {
    const cases = await listOpenCases(this.app.db, this.now);
    return cases
      .map(({ question }) => question)
      .filter((question) => !kind || question.kind === kind);
  }

  /** Answers the first open question of a kind, and returns its id. */
  async decide(kind, choice) {
    const [{ id }] = await this.questions(kind);
    await answerQuestion(this.app, ADMIN, id, choice);
    return id;
  }

  adjust(person, figures) {
    return adjustScore(this.app, ADMIN, {
      participantId: person.id,
      month: monthOf(this.now),
      mode: "add",
      reason: "A test",
      requestKey: randomUUID(),
      ...figures,
    });
  }

  async standings(month = monthOf(this.now)) {
    return rankSheet(await loadSheet(this.app.db, month));
  }

  async member(person, month) {
    return (await this.standings(month)).teams
      .flatMap((team) => team.members)
      .find((member) => member.participantId === person.id);
  }

  async score(person, month) {
    return (await this.member(person, month)).score;
  }

  async result(month, revision) {
    const result = await findResult(this.app.db, month, revision);
    return result && { ...result, ...rankSheet(result.sheet) };
  }

  async rows(statement) {
    return [...(await this.app.db.execute(sql.raw(statement)))];
  }

  /** Every table's content as text. */
  async dump(except = []) {
    const tables = await this.rows(
      "select tablename from pg_tables where schemaname = 'public' order by 1",
    );
    const contents = {};
    for (const { tablename } of tables.filter(({ tablename }) => !except.includes(tablename))) {
      contents[tablename] = (
        await this.rows(`select to_jsonb(t)::text as row from ${tablename} t order by 1`)
      ).map(({ row }) => row);
    }
    return contents;
  }
}
