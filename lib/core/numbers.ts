const POWERS: Record<string, number> = {
  k: 3,
  thousand: 3,
  m: 6,
  mio: 6,
  million: 6,
  b: 9,
  bn: 9,
  billion: 9,
};

/** A sign, digits with their separators, then perhaps "k" and a unit. "×2" is how pages show a multiplier. */
const WRITTEN = new RegExp(
  `^([+-]?) ?[x×]? ?([\\d.,' _]*\\d) ?(${Object.keys(POWERS).join("|")})? ?(?:[x×]|ppd|points?|pts|wus?)?$`,
);
/** In threes, or as in India: 12,34,567. */
const WHOLE_PART = /^(\d*|[1-9]\d{0,2}([.,' _])\d{3}(\2\d{3})*|[1-9]\d?(,\d\d)+,\d{3})$/;
const MAX_LENGTH = 50;

function valueOf(digits: string, decimalSign: "." | ",", power: number): number | undefined {
  const [whole = "", fraction = "0", ...more] = digits.split(decimalSign);
  if (more.length > 0 || !WHOLE_PART.test(whole) || !/^\d+$/.test(fraction)) return undefined;
  // Through text, since 1.1 × 1000 is not 1100 in floating point.
  return Number(`${whole.replace(/\D/g, "")}.${fraction}e${power}`);
}

/**
 * What a person may have meant, smallest first: nothing, one number, or two to ask about.
 * Only a lone point or comma before three digits can go both ways. It is taken as pages write it
 * (40,000 and 1.125) where such a number is expected, and asked about otherwise (40.000 and 1,125).
 */
export function meaningsOf(text: string, expected: "whole" | "decimal"): number[] {
  if (text.length > MAX_LENGTH) return [];
  const plain = text
    .replace(/[’‘´`ʼ]/g, "'")
    .replace(/[０-９．，＋]/g, (wide) => wide.normalize("NFKC"))
    .replace(/[\p{Pd}−]/gu, "-")
    .replace(/\p{Default_Ignorable_Code_Point}/gu, "")
    .replace(/\s+/g, " ")
    .trim()
    .toLowerCase();
  const [, sign, digits, suffix = ""] = WRITTEN.exec(plain) ?? [];
  if (!digits) return [];
  const power = POWERS[suffix] ?? 0;
  const [withPoint, withComma] = [valueOf(digits, ".", power), valueOf(digits, ",", power)];
  const isAsOnPages = digits.includes(expected === "decimal" || suffix ? "." : ",");
  const meanings = isAsOnPages && withPoint !== undefined ? [withPoint] : [withPoint, withComma];
  return [...new Set(meanings.filter((value) => value !== undefined))]
    .sort((a, b) => a - b)
    .map((value) => (sign === "-" ? 0 - value : value));
}
