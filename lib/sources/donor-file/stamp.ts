const MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"];
/** Hours behind UTC. Old files name American zones. */
const ZONES: Record<string, number> = { GMT: 0, UTC: 0, CDT: 5, CST: 6, PDT: 7, PST: 8 };
const STAMP = /^(?:\xEF\xBB\xBF)?\w{3} (\w{3}) +(\d\d?) (\d\d):(\d\d):(\d\d) (\w{3}) (\d{4})\s*$/;

/** From a first line such as "Sun Aug 02 21:29:05 GMT 2026". */
export function parseStamp(line: string): Date | undefined {
  const [, name = "", day, hour, minute, second, zone = "", year] = STAMP.exec(line) ?? [];
  const [month, behind] = [MONTHS.indexOf(name), ZONES[zone]];
  if (month < 0 || behind === undefined) return undefined;
  return new Date(
    Date.UTC(
      Number(year),
      month,
      Number(day),
      Number(hour) + behind,
      Number(minute),
      Number(second),
    ),
  );
}

export function formatStamp(time: Date): string {
  const [weekday = "", day, month, year, clock] = time.toUTCString().split(" ");
  return `${weekday.slice(0, 3)} ${month} ${day} ${clock} GMT ${year}`;
}
