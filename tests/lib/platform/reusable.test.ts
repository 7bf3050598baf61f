import { eq, sql } from "drizzle-orm";
import { expect, test } from "vitest";
import { reusable } from "@/db/reusable";
import { teams } from "@/db/schema/roster";
import { newLeague } from "@/tests/support/vitest";

test("a reusable query is built once for its arguments, and always reads afresh", async () => {
  const [league, other] = [await newLeague(), await newLeague()];
  let built = 0;
  const named = reusable((db, name) => {
    built += 1;
    return db.select({ found: teams.id }).from(teams).where(eq(teams.name, name));
  });
  expect(await named(league.app.db, "Red").execute()).toEqual([]);
  await league.team("Red");
  expect(await named(league.app.db, "Red").execute()).toEqual([{ found: 1 }]);
  expect(built).toBe(1);
  expect(await named(league.app.db, "Blue").execute()).toEqual([]);
  expect(await named(other.app.db, "Red").execute()).toEqual([]);

  // No pooler stands between, so Postgres has kept the statement.
  const kept = await league.app.db.transaction(async (tx) => {
    await named(tx, "Red").execute();
    return tx.execute(sql`select statement from pg_prepared_statements`);
  });
  expect(kept.map((row) => row.statement)).toContain(
    'select "id" from "teams" where "teams"."name" = $1',
  );
});
