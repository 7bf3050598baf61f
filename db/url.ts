/**
 * What hosts add to a URL for other drivers, or to label it. Ours would pass these to Postgres as
 * settings, and Postgres or its pooler would refuse the connection.
 */
const FOREIGN = new Set([
  // Supabase
  "supa",
  "workaround",
  "pool_mode",
  // Prisma, whose URLs Supabase and Neon both hand out
  "pgbouncer",
  "connection_limit",
  "pool_timeout",
  "socket_timeout",
  "statement_cache_size",
  "max_connection_lifetime",
  "max_idle_connection_lifetime",
  // node-postgres and libpq
  "uselibpqcompat",
  "gssencmode",
  "sslcompression",
  "sslsni",
  "keepalives",
  "keepalives_idle",
  "keepalives_interval",
  "keepalives_count",
]);

export interface DatabaseAddress {
  url: string;
  /** In seconds. Neon suggests a longer one, for a database that has to wake. */
  connectTimeout?: number;
}

/** Only the query is touched: a URL with several hosts is not one that `URL` can parse. */
export function readDatabaseUrl(text: string): DatabaseAddress {
  const start = text.indexOf("?");
  if (start < 0) return { url: text };
  const query = text.slice(start + 1);
  const kept = query
    .split("&")
    .filter((pair) => pair !== "schema=public" && !FOREIGN.has(pair.replace(/=.*/s, "")))
    .map((pair) => (pair === "sslmode=no-verify" ? "sslmode=require" : pair));
  const seconds = Number(new URLSearchParams(query).get("connect_timeout"));
  return {
    url: `${text.slice(0, start)}?${kept.join("&")}`,
    connectTimeout: seconds > 0 ? seconds : undefined,
  };
}
