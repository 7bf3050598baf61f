// Clients differ by version and state, so each value is taken if it makes sense and dropped if not.

export type Fields = Record<string, unknown>;

export function fields(value: unknown): Fields {
  return typeof value === "object" && value !== null ? (value as Fields) : {};
}

export function list(value: unknown): unknown[] {
  return Array.isArray(value) ? value : [];
}

export function text(value: unknown, maxLength: number): string | null {
  return typeof value === "string"
    ? value.slice(0, maxLength).replace(/[\p{Cc}\p{Cs}\u202A-\u202E]/gu, "")
    : null;
}

/** v7 sends most numbers as text, some with a unit. */
export function amount(value: unknown, max = 1e12): number | null {
  const number = typeof value === "string" ? parseFloat(value) : value;
  return typeof number === "number" && number >= 0 && number <= max ? number : null;
}

export function wholeNumber(value: unknown): number {
  return Math.floor(amount(value, 2 ** 31 - 1) ?? 0);
}

/** Null for v7's "<invalid>". */
export function instant(value: unknown, plusSeconds = 0): string | null {
  const time =
    typeof value === "string" && /^2\d{3}-/.test(value)
      ? Date.parse(value.replaceAll(" ", "")) + plusSeconds * 1000
      : NaN;
  return time < Date.UTC(3000, 0) ? new Date(time).toISOString() : null;
}

const SECONDS_IN: Record<string, number> = { y: 31_536_000, d: 86_400, h: 3600, m: 60, s: 1 };

/** Reads v8's "2h 5m" and v7's "1 hours 04 mins". */
export function seconds(value: unknown): number | null {
  const parts = [...(text(value, 60) ?? "").matchAll(/(\d+(?:\.\d+)?) ?([ydhms])/g)];
  const total = parts.reduce(
    (sum, [, number, unit = ""]) => sum + Number(number) * (SECONDS_IN[unit] ?? 0),
    0,
  );
  return total > 0 ? amount(total, 1e8) : null;
}
