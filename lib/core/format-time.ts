// Built from parts, because browsers and Node disagree on the punctuation of whole dates.

const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];

export type TimeStyle = "clock-zone" | "full" | "day" | "day-month" | "month" | "month-year";

const formatters = new Map<string, Intl.DateTimeFormat>();

function partsOf(
  time: Date,
  timeZone: string,
): Partial<Record<Intl.DateTimeFormatPartTypes, string>> {
  const formatter =
    formatters.get(timeZone) ??
    new Intl.DateTimeFormat("en-US", {
      timeZone,
      timeZoneName: "short",
      hourCycle: "h23",
      year: "numeric",
      month: "numeric",
      day: "numeric",
      hour: "2-digit",
      minute: "2-digit",
    });
  formatters.set(timeZone, formatter);
  return Object.fromEntries(formatter.formatToParts(time).map((part) => [part.type, part.value]));
}

/** Styles without a time of day ignore the zone: the competition's days and months are UTC. */
export function formatTime(time: Date, style: TimeStyle, timeZone = "UTC"): string {
  if (style === "clock-zone" || style === "full") {
    const { year, month, day, hour, minute, timeZoneName } = partsOf(time, timeZone);
    const clock = `${hour}:${minute} ${timeZoneName}`;
    return style === "full" ? `${day} ${MONTHS[Number(month) - 1]} ${year}, ${clock}` : clock;
  }
  const [day, month, year] = [time.getUTCDate(), MONTHS[time.getUTCMonth()], time.getUTCFullYear()];
  return {
    day: `${day} ${month} ${year}`,
    "day-month": `${day} ${month}`,
    month: `${month}`,
    "month-year": `${month} ${year}`,
  }[style];
}

export function formatDay(time: Date): string {
  return formatTime(time, "day");
}
