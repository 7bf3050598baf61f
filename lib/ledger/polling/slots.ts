import { floorTime, HOUR_MS, latest, shift } from "@/lib/core/time";
import { monthBoundaries, POLL_MINUTE_MS, type Calendar } from "@/lib/scoring/calendar";

/** The last minute 55 at or before `now`. */
export function hourlySlot(now: Date): Date {
  return shift(floorTime(shift(now, -POLL_MINUTE_MS), HOUR_MS), POLL_MINUTE_MS);
}

/** The last time at or before `now` when a poll was due: minute 55, an opening or a close. */
export function latestSlot(calendar: Calendar, now: Date): Date {
  const hourly = hourlySlot(now);
  return latest(hourly, ...monthBoundaries(calendar, hourly, now));
}

export function nextSlot(calendar: Calendar, now: Date): Date {
  const hourly = shift(hourlySlot(now), HOUR_MS);
  return monthBoundaries(calendar, now, hourly)[0] ?? hourly;
}

export function isMonthBoundary(calendar: Calendar, time: Date): boolean {
  return monthBoundaries(calendar, shift(time, -1), time).length > 0;
}
