import { expect, onTestFinished, test } from "vitest";
import { closeDatabase, openDatabase } from "@/db/client";

function open(query) {
  const db = openDatabase(`${process.env.TEST_POSTGRES_URL}?${query}`);
  onTestFinished(() => closeDatabase(db));
  return db.$client;
}

test.each([
  "sslmode=prefer&supa=base-pooler.x",
  "pgbouncer=true&connection_limit=1",
  "workaround=supabase-pooler.vercel",
  "pool_mode=transaction",
  "channel_binding=prefer&pgbouncer=true&connect_timeout=15&pool_timeout=15&schema=public",
  "uselibpqcompat=true&gssencmode=disable&keepalives=1",
])("a URL that ends in ?%s connects", async (query) => {
  expect([...(await open(query)`select 1 as one`)]).toEqual([{ one: 1 }]);
});

test("what a URL asks of TLS, of the wait and of Postgres is kept", async () => {
  const neon = "sslmode=require&channel_binding=require&options=endpoint%3Dep-1&connect_timeout=15";
  expect(open(`supa=x&${neon}`).options).toMatchObject({
    ssl: "require",
    channel_binding: "require",
    connect_timeout: 15,
    connection: { options: "endpoint=ep-1" },
  });
  expect(open("sslmode=no-verify").options).toMatchObject({ ssl: "require", connect_timeout: 5 });
  const [row] = await open("pgbouncer=true&options=-c%20work_mem%3D7MB")`show work_mem`;
  expect(row).toEqual({ work_mem: "7MB" });
});
