import { TZDate } from "@date-fns/tz";
import { format } from "date-fns";

const LOCAL = /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d))?)?$/;
const WITH_OFFSET = /^\d{4}-\d\d-\d\dT\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)$/;

export function isTimeZone(zone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat("en", { timeZone: zone }));
  } catch {
    return false;
  }
}

/** As a browser's field for a date and time holds it. */
export function toLocalTime(time: Date, zone: string): string {
  const local = new TZDate(time.getTime(), zone);
  return format(local, time.getUTCSeconds() > 0 ? "yyyy-MM-dd'T'HH:mm:ss" : "yyyy-MM-dd'T'HH:mm");
}

/**
 * Reads what a clock in that zone shows, or ISO 8601 with an offset. Undefined for other text, and
 * "skipped" for a time that the change to summer time leaves out.
 */
export function fromLocalTime(text: string, zone: string): Date | "skipped" | undefined {
  const [, year, month, day, hour = "00", minute = "00", second = "00"] =
    LOCAL.exec(text.slice(0, WITH_OFFSET.test(text) ? 16 : undefined)) ?? [];
  const wall = `${year}-${month}-${day}T${hour}:${minute}`;
  // Date would take 30 February for a day in March.
  if (!new Date(`${wall}:${second}Z`).toJSON()?.startsWith(wall)) return undefined;
  if (WITH_OFFSET.test(text)) return Date.parse(text) ? new Date(text) : undefined;
  const local = new TZDate(
    Number(year),
    Number(month) - 1,
    Number(day),
    Number(hour),
    Number(minute),
    Number(second),
    zone,
  );
  const time = new Date(local.getTime());
  return toLocalTime(time, zone).startsWith(wall) ? time : "skipped";
}
