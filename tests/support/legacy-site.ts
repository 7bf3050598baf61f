import { passkeyOf } from "./league";
import { createDatabase } from "./postgres";

const SCHEMA = {
  hardware:
    "hardware_id int, hardware_name text, display_name text, hardware_make text, hardware_type text, multiplier numeric, average_ppd numeric",
  teams: "team_id int, team_name text, team_description text, forum_link text",
  users:
    "user_id int, folding_username text, display_username text, passkey text, category text, profile_link text, live_stats_link text, hardware_id int, team_id int, is_captain boolean",
  user_total_stats: "user_id int, utc_timestamp timestamp, total_points bigint, total_units int",
  user_initial_stats:
    "user_id int, utc_timestamp timestamp, initial_points bigint, initial_units int",
  user_tc_stats_hourly:
    "user_id int, utc_timestamp timestamp, tc_points bigint, tc_points_multiplied bigint, tc_units int",
  user_offset_tc_stats:
    "user_id int, utc_timestamp timestamp, offset_points bigint, offset_multiplied_points bigint, offset_units int",
  retired_user_stats:
    "retired_user_id int, team_id int, user_id int, display_username text, utc_timestamp timestamp, final_points bigint, final_multiplied_points bigint, final_units int",
  monthly_results: "utc_timestamp timestamp, json_result text",
  user_changes:
    "user_change_id int, created_utc_timestamp timestamp, updated_utc_timestamp timestamp, user_id int, previous_user text, new_user text, state text",
  system_users: "user_name text, user_password_hash text, roles text[]",
};
const CATEGORIES = ["AMD_GPU", "NVIDIA_GPU", "WILDCARD"];
const HOUR = 3_600_000;
const ZERO = [0, 0, 0];

/** The password "old password", in pgcrypto's bcrypt form. */
const OLD_PASSWORD_HASH = "$2a$06$y4L/LXA6smhRNCRVizMCL.gveYQU.oBme3AzBgBDdhHpkL2GAUaVO";

/** A model of what folding-stats stores, for making dumps and knowing what they should come to. */
export class LegacySite {
  rows = Object.fromEntries(Object.keys(SCHEMA).map((table) => [table, []]));
  teams = [];
  users = [];
  retired = [];
  results = {};

  constructor(start) {
    this.now = Date.parse(start);
    this.add("system_users", "old-admin", OLD_PASSWORD_HASH, "{admin}");
    this.add("system_users", "old-viewer", OLD_PASSWORD_HASH, "{read-only}");
  }

  add(table, ...cells) {
    const escape = (cell) =>
      cell == null ? "\\N" : String(cell).replaceAll("\\", "\\\\").replaceAll("\n", "\\n");
    this.rows[table].push(cells.map(escape).join("\t"));
  }

  get stamp() {
    return new Date(this.now).toISOString().slice(0, -1);
  }

  team(id, teamName) {
    this.teams.push({ id, teamName, teamDescription: "Simulated.\nSecond line \\o/" });
    return this.teams.at(-1);
  }

  user(id, team, slot) {
    const name = `folder${id}`;
    const hardware = {
      id: 100 + id,
      hardwareName: `Chip ${id}`,
      displayName: `Card ${id}`,
      hardwareMake: slot === 0 ? "AMD" : "NVIDIA",
      hardwareType: "GPU",
      multiplier: (100 + 137 * id) / 100,
      averagePpd: 900_000,
    };
    const profile = {
      id,
      foldingUserName: name,
      displayName: `Folder ${id}`,
      passkey: passkeyOf(name),
      category: CATEGORIES[slot],
      hardware,
      team,
      role: slot === 0 ? "CAPTAIN" : "MEMBER",
    };
    const user = { profile, total: [5e9 + id, 100], offset: ZERO, score: ZERO };
    this.users.push(user);
    this.rebase(user, this.stamp);
    return user;
  }

  rebase(user, stamp = user.polledAt ?? this.stamp) {
    user.baseline = user.total;
    this.add("user_initial_stats", user.profile.id, stamp, ...user.total);
  }

  poll() {
    const { stamp } = this;
    for (const user of this.users) {
      const { id, hardware } = user.profile;
      if ((Math.floor(this.now / HOUR) + id) % 3 !== 0)
        user.total = [user.total[0] + 30_011 + 977 * id, user.total[1] + 1];
      const [points, units] = user.total.map((figure, index) => figure - user.baseline[index]);
      user.score = [points, Math.round(points * hardware.multiplier), units].map((figure, index) =>
        Math.max(0, figure + user.offset[index]),
      );
      user.polledAt = stamp;
      this.rows.user_total_stats.push(`${id}\t${stamp}\t${user.total.join("\t")}`);
      this.rows.user_tc_stats_hourly.push(`${id}\t${stamp}\t${user.score.join("\t")}`);
    }
  }

  reset() {
    this.retired = [];
    for (const user of this.users) {
      this.rebase(user);
      user.score = user.offset = ZERO;
      if (this.stamp >= "2022-05-10")
        this.add("user_tc_stats_hourly", user.profile.id, this.stamp, ...ZERO);
    }
  }

  leave(user) {
    this.retired.push({ profile: user.profile, stamp: this.stamp, score: user.score });
  }

  move(user, team) {
    this.leave(user);
    this.rebase(user);
    user.profile = { ...user.profile, team, role: "MEMBER" };
    this.now += 1000;
    this.poll();
  }

  remove(user) {
    this.leave(user);
    this.users = this.users.filter((other) => other !== user);
    for (const table of ["user_total_stats", "user_initial_stats", "user_tc_stats_hourly"]) {
      this.rows[table] = this.rows[table].filter((row) => !row.startsWith(`${user.profile.id}\t`));
    }
  }

  changeMultiplier(user, multiplier) {
    user.profile = { ...user.profile, hardware: { ...user.profile.hardware, multiplier } };
    this.rebase(user, this.stamp);
    user.offset = user.score;
  }

  /** Both leaderboards, without ranks and gaps. */
  standings() {
    const sum = (team, index) =>
      [...this.users, ...this.retired].reduce(
        (total, { profile, score }) => total + (profile.team === team ? score[index] : 0),
        0,
      );
    const entryOf = ({ profile, score: [points, multipliedPoints, units] }) => ({
      user: { ...profile, passkey: profile.passkey.slice(0, 8).padEnd(32, "*") },
      points,
      multipliedPoints,
      units,
    });
    const boardOf = (key) =>
      this.users
        .filter(({ profile }) => profile.category === key)
        .map(entryOf)
        .sort((a, b) => b.multipliedPoints - a.multipliedPoints);
    return {
      teamLeaderboard: this.teams
        .map((team) => ({
          team,
          teamPoints: sum(team, 0),
          teamMultipliedPoints: sum(team, 1),
          teamUnits: sum(team, 2),
        }))
        .sort((a, b) => b.teamMultipliedPoints - a.teamMultipliedPoints),
      userCategoryLeaderboard: Object.fromEntries(CATEGORIES.map((key) => [key, boardOf(key)])),
    };
  }

  save() {
    const result = (this.results[this.stamp.slice(0, 7)] = this.standings());
    this.add("monthly_results", this.stamp, JSON.stringify(result));
  }

  /** Runs its schedule, polling every so many hours. */
  runUntil(end, everyHours = 1) {
    for (let hour = Math.ceil(this.now / HOUR) * HOUR; hour < Date.parse(end); hour += HOUR) {
      const date = new Date(hour);
      const at = (minute) => (this.now = hour + minute * 60_000);
      if (date.getUTCDate() === 3 && date.getUTCHours() === 0 && at(15)) this.reset();
      if (date.getUTCDate() >= 3 && date.getUTCHours() % everyHours === everyHours - 1 && at(55))
        this.poll();
      if (new Date(hour + HOUR).getUTCMonth() !== date.getUTCMonth() && at(57)) {
        this.save();
        this.reset();
      }
    }
    this.now = Date.parse(end);
  }

  /** Adds the tables that hold only the present. Once, before a dump. */
  finish() {
    for (const { profile, offset } of this.users.filter((user) => user.offset !== ZERO))
      this.add("user_offset_tc_stats", profile.id, this.stamp, ...offset);
    for (const team of this.teams)
      this.add("teams", team.id, team.teamName.replace("&", "&amp;"), team.teamDescription, null);
    for (const { profile, destroyed } of this.users) {
      const { id, foldingUserName, displayName, passkey, category, hardware, team, role } = profile;
      this.add("hardware", ...Object.values(hardware));
      this.add(
        "users",
        id,
        foldingUserName,
        displayName,
        destroyed ? passkey.slice(0, 8).padEnd(32, "*") : passkey,
        category,
        null,
        null,
        hardware.id,
        team.id,
        role === "CAPTAIN",
      );
    }
    this.retired.forEach(({ profile, stamp, score }, index) =>
      this.add(
        "retired_user_stats",
        index + 1,
        profile.team.id,
        profile.id,
        profile.displayName,
        stamp,
        ...score,
      ),
    );
  }

  /** The data of a plain dump. */
  toSql() {
    this.finish();
    const copy = ([table, columns]) => [
      `COPY public.${table} (${columns.replace(/ [\w[\]]+(?=,|$)/g, "")}) FROM stdin;`,
      ...this.rows[table],
      "\\.\n",
    ];
    return Object.entries(SCHEMA).flatMap(copy).join("\n");
  }

  /** Loads it into a real Postgres, and has the real pg_dump write each of the files. */
  async dumpTo(postgres, files) {
    this.finish();
    const url = await createDatabase(postgres.url);
    for (const [table, columns] of Object.entries(SCHEMA)) {
      postgres.run(
        "psql",
        [url, "-c", `create table ${table} (${columns})`, "-c", `copy ${table} from stdin`],
        { input: this.rows[table].join("\n") },
      );
    }
    for (const [format, file] of Object.entries(files))
      postgres.run("pg_dump", ["-F", format, "-f", file, url]);
  }
}

export const SMALL_SITE_DUMPED_AT = "2031-03-10T12:00:00Z";

/** Ten weeks with everything that can happen to a score, in a past month and in the running one. */
export function smallSite() {
  const site = new LegacySite("2031-01-01T10:00:00Z");
  const [red, blue, gone] = [site.team(2, "Red & Co"), site.team(5, "Blue"), site.team(6, "Gone")];
  const [ann, bo, cy, di, ed, flo] = [
    site.user(3, red, 0),
    site.user(4, red, 1),
    site.user(7, blue, 0),
    site.user(8, blue, 2),
    site.user(9, gone, 1),
    site.user(11, blue, 1),
  ];
  const on = (time, event) => (site.runUntil(`2031-${time}:00Z`, 4), event());
  on("01-12T09:00", () => site.move(di, red));
  on("01-20T09:00", () => site.changeMultiplier(ann, 2.5));
  on("02-10T09:00", () => site.remove(ed));
  on("02-15T09:00", () => (cy.offset = [-1000, -9000, 0]));
  on("03-02T09:00", () => site.teams.pop());
  on("03-05T09:00", () => (di.offset = [500, 700, 1]));
  on("03-06T09:00", () => site.move(di, blue));
  on("03-07T09:00", () => site.remove(flo));
  on("03-10T12:00", () => (bo.destroyed = true));
  const wanted = { ...ann.profile, liveStatsLink: "https://example.org/live" };
  site.add(
    "user_changes",
    4,
    site.stamp,
    site.stamp,
    3,
    JSON.stringify(ann.profile),
    JSON.stringify(wanted),
    "APPROVED_NEXT_MONTH",
  );
  return site;
}
