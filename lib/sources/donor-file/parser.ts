import { isUtf8 } from "node:buffer";
import { ListFailure } from "@/lib/sources/lists/download";
import { MOST_NAMES, type ListAddress, type Rows } from "@/lib/sources/lists/types";
import { parseStamp } from "./stamp";

// Names are not escaped, and hold tabs and line ends. So a record ends at the first line end that
// follows its numbers. It works on bytes, since nearly all of 2.7 million rows are passed over.

const [TAB, NEWLINE, RETURN, ZERO] = [9, 10, 13, 48];
/** Real names have up to 146 bytes. */
const MAX_RECORD_BYTES = 600;
const MAX_DIGITS = 15;
const MAX_UNITS = 2 ** 31 - 1;
const HEADINGS = {
  members: /^name\t(score|newcredit)\t(wu|sum\(total\))\tteam\s*$/,
  teams: /^team\tteamname\tscore\twu\s*$/,
};

function malformed(what: string): ListFailure {
  return new ListFailure("malformed", `Folding@home’s file ${what}.`);
}

/** Bytes that are not UTF-8 get a mark, so that they stay another donor than their UTF-8 twin. */
function nameOf(bytes: Buffer, start: number, end: number): string {
  const plain = bytes.toString("latin1", start, end);
  if (!/[\0\x80-\xff]/.test(plain)) return plain;
  const text = isUtf8(bytes.subarray(start, end))
    ? bytes.toString("utf8", start, end)
    : `${plain}\uFFFD`;
  // Postgres cannot store NUL.
  return text.replaceAll("\0", "\u2400");
}

/** Takes the donor file, or the team file, in pieces of any size. */
export class DonorFileParser {
  /** The file's own time, once its first line is in. */
  at: Date | undefined;
  records = 0;
  /** The WUs of all rows, and of those that are kept. */
  allUnits = 0;
  keptUnits = 0;
  /** By team, its members or the team itself. Null once it is over the limit. */
  readonly teams: Map<number, Rows | null>;

  private hasHeadings = false;
  private rest: Buffer = Buffer.alloc(0);
  /** Where the number last read begins. */
  private cursor = 0;

  constructor(
    private readonly of: ListAddress["of"],
    teams: Iterable<number>,
  ) {
    this.teams = new Map([...teams].map((team) => [team, new Map()]));
  }

  push(chunk: Buffer): void {
    // Only the seam is copied: whole pieces would leave the file's size in garbage.
    this.scan(Buffer.concat([this.rest, chunk.subarray(0, MAX_RECORD_BYTES)]));
    if (chunk.length > MAX_RECORD_BYTES)
      this.scan(chunk.subarray(MAX_RECORD_BYTES - this.rest.length));
  }

  /** Takes the whole records, and keeps the rest. */
  private scan(bytes: Buffer): void {
    let start = 0;
    for (let end = bytes.indexOf(NEWLINE); end >= 0; end = bytes.indexOf(NEWLINE, end + 1)) {
      if (end - start > MAX_RECORD_BYTES) break;
      if (this.take(bytes, start, bytes[end - 1] === RETURN ? end - 1 : end)) start = end + 1;
    }
    this.rest = bytes.subarray(start);
    if (this.rest.length > MAX_RECORD_BYTES)
      throw malformed(
        this.at ? "has rows that cannot be read" : "came as a web page or other text",
      );
  }

  /** The file's time, if it ended on a whole record. */
  end(): Date {
    if (!this.at || this.records === 0) throw malformed("is empty");
    if (/[^\r\n]/.test(this.rest.toString("latin1"))) throw malformed("was cut off");
    return this.at;
  }

  private take(bytes: Buffer, start: number, end: number): boolean {
    if (!this.hasHeadings) return this.takeHead(bytes.toString("latin1", start, end));
    this.cursor = end;
    let team = this.of === "members" ? this.numberBefore(bytes, start) : 0;
    const units = team < 0 ? -1 : this.numberBefore(bytes, start);
    const points = units < 0 ? -1 : this.numberBefore(bytes, start);
    if (points < 0) return false;
    let key: string | undefined;
    if (this.of === "teams") {
      key = /^\d+(?=\t)/.exec(bytes.toString("latin1", start, Math.min(end, start + 12)))?.[0];
      if (!key) throw malformed("has rows that cannot be read");
      team = Number(key);
    }
    this.records += 1;
    this.allUnits += units;
    const rows = this.teams.get(team);
    if (!rows) return true;

    this.keptUnits += units;
    const name = nameOf(bytes, key ? start + key.length + 1 : start, this.cursor);
    const known = rows.get(key ?? name);
    if (known) {
      known.points = Math.min(10 ** MAX_DIGITS, known.points + points);
      known.units = Math.min(MAX_UNITS, (known.units ?? 0) + units);
    } else if (rows.size >= MOST_NAMES) this.teams.set(team, null);
    else rows.set(key ?? name, { points, units: Math.min(MAX_UNITS, units), name: key && name });
    return true;
  }

  /** The whole number between a tab and the cursor, which moves to that tab. Otherwise -1. */
  private numberBefore(bytes: Buffer, start: number): number {
    let value = 0;
    let index = this.cursor - 1;
    for (let place = 1; index >= start; index -= 1, place *= 10) {
      const digit = (bytes[index] as number) - ZERO;
      if (digit < 0 || digit > 9) break;
      value += digit * place;
    }
    const digits = this.cursor - 1 - index;
    if (index < start || bytes[index] !== TAB || digits === 0 || digits > MAX_DIGITS) return -1;
    this.cursor = index;
    return value;
  }

  private takeHead(line: string): true {
    if (this.at) {
      this.hasHeadings = HEADINGS[this.of].test(line);
      if (!this.hasHeadings) throw malformed("has other columns than we know");
    } else {
      this.at = parseStamp(line);
      if (!this.at) throw malformed("came as a web page or other text");
    }
    return true;
  }
}
