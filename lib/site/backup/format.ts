import { z } from "zod";

// A backup is gzipped JSON lines: a header, batches of rows in loading order, and an end mark.

export const BACKUP_FORMAT = 1;

export const headerSchema = z.object({
  application: z.literal("folding-league"),
  format: z.int(),
  /** The number of migrations that the database had. */
  schema: z.int().min(1),
  createdAt: z.string(),
  keyFingerprint: z.string().optional(),
  /** The id of the database that it was taken of. */
  origin: z.string().optional(),
});

export type BackupHeader = z.output<typeof headerSchema>;

export const END_MARK = '{"end":true}';

/** Rebuilt from the entries as they load, or of no use on another host. */
export const TABLES_LEFT_OUT = [
  "daily_totals",
  "monthly_totals",
  "data_versions",
  "leases",
  "rate_limits",
];

/** The rows are JSON text from Postgres and go back to it unparsed, so no figure is rounded. */
export function batchLine(table: string, rows: string[]): string {
  return `{"table":"${table}","rows":[${rows.join(",")}]}`;
}

export function tableOfBatch(line: string): string | undefined {
  return /^\{"table":"(\w+)","rows":/.exec(line)?.[1];
}
