const whole = new Intl.NumberFormat("en-US", { maximumFractionDigits: 0 });
const compact = new Intl.NumberFormat("en-US", {
  notation: "compact",
  maximumSignificantDigits: 3,
});
const twoPlaces = new Intl.NumberFormat("en-US", {
  minimumFractionDigits: 2,
  maximumFractionDigits: 2,
});
const conjunction = new Intl.ListFormat("en-GB");

export function formatNumber(value: number): string {
  return whole.format(value).replace("-", "−");
}

export function formatSigned(value: number): string {
  return value > 0 ? `+${formatNumber(value)}` : formatNumber(value);
}

/** Such as "1.25M". */
export function formatCompact(value: number): string {
  return compact.format(value).replace("-", "−");
}

export function formatMultiplier(multiplier: number): string {
  return `×${twoPlaces.format(multiplier)}`;
}

export function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}

/** Such as "1 team" or "3 teams". */
export function count(number: number, noun: string, plural = `${noun}s`): string {
  return `${formatNumber(number)} ${number === 1 ? noun : plural}`;
}

export function ordinal(rank: number): string {
  const isTeen = rank % 100 >= 11 && rank % 100 <= 13;
  return `${rank}${(!isTeen && ["th", "st", "nd", "rd"][rank % 10]) || "th"}`;
}

/** Such as "Ann, Bo and Cy". A long list ends in "and 12 more". */
export function formatList(names: string[], limit = 10): string {
  const shown =
    names.length > limit ? [...names.slice(0, limit), `${names.length - limit} more`] : names;
  return conjunction.format(shown);
}

/** The two largest units, such as "2 d 5 h" or "40 min". */
export function formatDuration(milliseconds: number): string {
  const minutes = Math.floor(milliseconds / 60_000);
  const hours = Math.floor(minutes / 60);
  if (hours >= 24) return `${Math.floor(hours / 24)} d ${hours % 24} h`;
  if (hours >= 1) return `${hours} h ${minutes % 60} min`;
  return minutes >= 1 ? `${minutes} min` : `${Math.max(0, milliseconds / 1000).toFixed(1)} s`;
}

/** Cuts between characters as people see them, never inside an emoji. */
export function truncate(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  let kept = "";
  for (const { segment } of new Intl.Segmenter().segment(text)) {
    if (kept.length + segment.length >= maxLength) break;
    kept += segment;
  }
  return `${kept.trimEnd()}…`;
}
