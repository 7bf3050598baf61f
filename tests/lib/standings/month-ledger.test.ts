import { expect, onTestFinished, test } from "vitest";
import { loadStintGains } from "@/lib/standings/happenings/month-ledger";
import { newSite } from "@/tests/support/large-site";

const ROWS_READ = `select seq_tup_read::int + idx_tup_fetch::int as rows
  from pg_stat_xact_user_tables where relname = 'entries'`;

test("the last poll's entries are read once, not once for each participant", async () => {
  const league = await newSite(10, "2031-03-10T00:00:00Z");
  onTestFinished(() => league.close({ verify: false }));
  const stints = await league.rows("select id from stints");
  const addHours = (from, to) =>
    league.rows(`insert into entries (stint_id, at, recorded_at, points, multiplied, units, cause)
      select id, at, at, 1, 1, 0, 'poll'
      from generate_series('${from}'::timestamptz, '${to}', '1 hour') at, stints order by at`);
  await addHours("2031-03-10 00:55Z", "2031-03-19 23:55Z");
  // Postgres's statistics are older than the last poll.
  await league.rows("analyze entries");
  await addHours("2031-03-20 00:55Z", "2031-03-20 00:55Z");

  await league.app.db.transaction(async (tx) => {
    const [before] = await tx.execute(ROWS_READ);
    const gains = await loadStintGains(tx, stints, Date.UTC(2031, 2, 20), Date.UTC(2031, 3));
    const [after] = await tx.execute(ROWS_READ);
    expect([gains.length, after.rows - before.rows]).toEqual([30, 30]);
  });
});
