import { requestRosterImport } from "@/lib/league/roster-import/job";
import { readRoster } from "@/lib/league/roster-import/read";
import { noteGoodPoll } from "@/lib/ledger/polling/poll";
import { COMMAND_LINE } from "@/lib/platform/actor";
import { write } from "@/lib/platform/write";
import { monthEnd, monthOf, monthRange, monthStart, shiftMonth } from "@/lib/scoring/calendar";
import { waitForJob } from "@/lib/site/scheduler/direct";
import { refreshHappenings } from "@/lib/standings/happenings/refresh";
import { closeMonth } from "@/lib/standings/results/close";
import { League, LIFETIME, passkeyOf } from "@/tests/support/league";

const CATEGORIES = ["AMD_GPU", "NVIDIA_GPU", "WILDCARD"];
const QUIET = {
  COMPETITION_START_DAY: "1",
  DATABASE_POOL_SIZE: "10",
  ENABLE_LARS_HARDWARE_UPDATE: "false",
};

/** Full teams of three, added through a roster import. */
export async function newSite(teams, now) {
  const league = await League.create({ now, env: QUIET });
  league.upstream.fallback = () => ({ points: LIFETIME, units: 100 });
  for (let card = 0; card < 30; card += 1)
    await league.hardware({
      name: `Card ${card}`,
      make: card % 3 === 0 ? "AMD" : "NVIDIA",
      multiplier: 1 + card * 0.37,
    });
  const rows = Array.from(
    { length: teams * 3 },
    (_, index) =>
      `Team ${Math.floor(index / 3)},folder${index},${passkeyOf(`${index}`)},${CATEGORIES[index % 3]},Card ${index % 30}`,
  );
  const text = ["Team,Folding name,Passkey,Category,Hardware", ...rows].join("\n");
  const roster = await readRoster(Buffer.from(text));
  const job = await requestRosterImport(league.app, COMMAND_LINE, roster.rows);
  const outcome = await waitForJob(league.app, job);
  if (outcome.status) throw new Error(outcome.summary);
  return league;
}

/** A reading at each interval and a WU with every second one, written by SQL in the order that polls would. */
function fillMonth(league, from, to, every) {
  const polls = `from generate_series('${from.toISOString()}'::timestamptz + interval '55 min', '${to.toISOString()}', '${every}') with ordinality as poll (at, n)`;
  const gain = "100 * (300 + s.id * 7919 % 500)";
  return league.rows(`
    insert into readings (identity_id, at, points, units)
    select i.id, at, mark_points + n / 2 * ${gain}, mark_units + n / 2 ${polls}, stints s join identities i on i.id = s.identity_id where s.ended_at is null order by at;
    insert into entries (stint_id, at, recorded_at, reading_at, points, multiplied, units, cause)
    select s.id, at, at, at, ${gain}, ${gain} * multiplier, 1, 'poll' ${polls}, stints s where s.ended_at is null and n % 2 = 0 order by at;
    update identities i set (mark_points, last_read_points, mark_units, last_read_at, mark_rose_at, settled_at) =
      (select points, points, units, at, at, '${to.toISOString()}'::timestamptz from readings where identity_id = i.id order by at desc limit 1)`);
}

/** So many closed months, each with new stints as after a LARS refresh, and the present month so far. */
export async function siteWithHistory(
  teams,
  closedMonths,
  { now = new Date(), every = "1 hour" } = {},
) {
  const months = monthRange(shiftMonth(monthOf(now), -closedMonths), monthOf(now));
  const league = await newSite(teams, monthStart(months[0]));
  for (const month of months) {
    league.setTime(Math.min(monthEnd(month), now));
    await fillMonth(league, monthStart(month), league.now, every);
    await write(league.app, COMMAND_LINE, (w) => closeMonth(w, month));
    if (month === months.at(-1)) break;
    const end = `'${league.now.toISOString()}'`;
    await league.rows(`update stints set ended_at = ${end} where ended_at is null;
      insert into stints (membership_id, identity_id, hardware_id, category_key, multiplier, started_at)
      select membership_id, identity_id, hardware_id, category_key, multiplier, ended_at from stints where ended_at = ${end};
      analyze stints, identities, months`);
  }
  await noteGoodPoll(league.app.db, now);
  await league.rows("vacuum analyze");
  while (await refreshHappenings(league.app));
  await league.rows("analyze happenings");
  return league;
}
