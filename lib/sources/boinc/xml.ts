import { isUtf8 } from "node:buffer";
import { decodeHTMLStrict } from "entities";
import { Parser } from "htmlparser2";
import { ListFailure } from "@/lib/sources/lists/download";

/** An element's fields, as they were sent: one character for each byte. */
export type Fields = Partial<Record<string, string>>;

export interface Wanted {
  /** As a sentence names the service. */
  name: string;
  roots: string[];
  /** The element that `take` is given. It may be the root. */
  record: string;
  fields: string[];
  take(fields: Fields): void;
}

const MAX_FIELD_LENGTH = 2000;
/** The parser slows down with the number of open elements. */
const MAX_DEPTH = 200;
const ERRORS = new Map<number, [ListFailure["kind"], string]>([
  [-136, ["not-found", "has no such team"]],
  [-161, ["not-found", "has no such team"]],
  [-138, ["unavailable", "cannot reach its database"]],
  [-183, ["unavailable", "is down for maintenance"]],
]);

/** Servers declare Latin-1 and send either. Names are escaped as HTML, and other fields not at all. */
export function textOf(sent = "", maxLength = 200): string {
  const bytes = Buffer.from(sent, "latin1");
  const text = decodeHTMLStrict(isUtf8(bytes) ? bytes.toString("utf8") : sent);
  return [...text.replace(/[\p{Cc}\p{Cs}\u202A-\u202E\u2066-\u2069\s]+/gu, " ").trim()]
    .slice(0, maxLength)
    .join("");
}

export function idOf(sent = ""): number | undefined {
  return /^\s*\d{1,10}\s*$/.test(sent) ? Number(sent) : undefined;
}

/** Rounded down, so that fractions cannot drift. */
export function creditOf(sent = ""): number | undefined {
  const credit = /^\s*\d+(\.\d*)?(e[+-]?\d+)?\s*$/i.test(sent) ? Math.floor(Number(sent)) : NaN;
  return credit < 1e15 ? credit : undefined;
}

/**
 * Reads the records of a reply, passing over PHP's warnings and whatever else it does not know.
 * Refuses one whose root is not closed. No entity that the reply declares is expanded.
 */
export async function readRecords(
  chunks: AsyncIterable<Buffer> | Buffer[],
  wanted: Wanted,
): Promise<void> {
  const { name, roots, record, fields, take } = wanted;
  let [root, field, text, errorNumber, depth] = ["", "", "", "", 0];
  let current: Fields | undefined;
  let [isClosed, isSpoilt] = [false, false];
  const refuse = (what: string): ListFailure => new ListFailure("malformed", `${name} ${what}.`);

  const parser = new Parser(
    {
      onopentagname(tag) {
        if (++depth > MAX_DEPTH) throw refuse("sent something that is not its data");
        if (!root && roots.includes(tag)) root = tag;
        if (root && !isClosed && tag === record) [current, field] = [{}, ""];
        // A field holds only text, so this is a PHP warning, with the server's paths in it.
        else if (field) isSpoilt = true;
        else if (tag === "error_num" || (current && fields.includes(tag)))
          [field, text, isSpoilt] = [tag, "", false];
      },
      ontext(part) {
        if (field && text.length < MAX_FIELD_LENGTH) text += part;
      },
      onclosetag(tag, isImplied) {
        depth -= 1;
        if (tag === field) {
          if (field === "error_num") errorNumber = text.trim();
          else if (current && !isImplied && !isSpoilt) current[field] ??= text;
          field = "";
        } else if (current && tag === record) {
          if (!isImplied) take(current);
          current = undefined;
        }
        isClosed ||= tag === root && !isImplied;
      },
    },
    { xmlMode: true, decodeEntities: false },
  );
  for await (const chunk of chunks) parser.write(chunk.toString("latin1"));
  parser.end();

  if (errorNumber) {
    const [kind, what] = ERRORS.get(Number(errorNumber)) ?? [
      "unavailable",
      "answered with an error",
    ];
    throw new ListFailure(kind, `${name} ${what}.`);
  }
  if (!root) throw refuse("sent a web page in place of its data: it may be down for maintenance");
  if (!isClosed) throw refuse("sent a reply that was cut off");
}
