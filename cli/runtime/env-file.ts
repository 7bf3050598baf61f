import { isUtf8 } from "node:buffer";
import { parse } from "dotenv";
import iconv from "iconv-lite";
import { CONFIG_NAMES } from "@/lib/core/config";
import type { Verdict } from "@/lib/site/doctor/verdict";
import { nearestName } from "./nearest-name";

export interface EnvFile {
  values: Record<string, string>;
  lineOf: Record<string, number>;
  /** UTF-16 or UTF-32. */
  isWide: boolean;
  /** The values as they come out when the bytes are taken for UTF-8, which earlier versions did. */
  asUtf8: Record<string, string>;
  /** They name lines, never values, which may be secret. */
  remarks: Verdict[];
}

/** Read by compose.yaml, the reporter, Node, a library or a host. */
const OF_OTHERS =
  /^(DOMAIN|TZ|FAH_PASSWORD|BOINC_PASSWORD|FOLDING_LEAGUE_TOKEN|PG[A-Z_]+|VERCEL|(POSTGRES|COMPOSE|NODE|NEXT|VERCEL|NEON|SUPABASE)_\w+|INNGEST_(?!SIGN_|EVENTS?_?KEY)\w+|AUTH_(?!SECRET_[A-Z])\w+|DATABASE_URL_\w+|\w+_PROXY)$/i;
/** Any other reading of these would lock a site out of what it has stored. */
const KEYS = ["ENCRYPTION_KEY", "AUTH_SECRET"];
const LINE_END = /\r\n?|\n/;

function wideEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  if (/^(fffe0000|0000feff|..000000|000000..)$/.test(start)) return "utf-32";
  return /^(fffe|feff|..00..00|00..00..)/.test(start) ? "utf-16" : undefined;
}

/** Line by line, so that one stray byte does not garble the accents of the others. */
function decodeLines(bytes: Buffer): { text: string; guessed?: boolean }[] {
  const wide = wideEncoding(bytes);
  const lines = wide
    ? iconv.decode(bytes, wide).split(LINE_END)
    : bytes.toString("latin1").split(LINE_END);
  return lines.map((text) => {
    if (wide) return { text };
    const raw = Buffer.from(text, "latin1");
    const guessed = !isUtf8(raw);
    return { text: iconv.decode(raw, guessed ? "windows-1252" : "utf-8"), guessed };
  });
}

function remarkOnName(name: string): Verdict | undefined {
  if ((CONFIG_NAMES as string[]).includes(name)) return undefined;
  const meant = nearestName(name, CONFIG_NAMES);
  if (meant) return ["problem", `${name} is not a setting, and is ignored. Did you mean ${meant}?`];
  if (OF_OTHERS.test(name)) return undefined;
  // Anything else could be a piece of a secret that has slipped onto its own line.
  const shown = /^[A-Z]+(_[A-Z\d]+)*$/.test(name) ? name : "this";
  return ["note", `${shown} is not a setting of Folding League.`];
}

function remarkOnValue(name: string, written: string, value: string): string | undefined {
  if (/^["'`“”„‘’]/.test(value) && written.startsWith(value))
    return `the quotes are read as part of ${name}. Put a pair of plain quotes around the whole value.`;
  if (name !== "DATA_DIR" && !written.startsWith("'") && /\$[({]/.test(value))
    return `${name} is taken letter by letter: no shell fills in its $(…) or \${…}. Write the value itself${KEYS.includes(name) ? ", but only on a new site" : ""}.`;
  // A # with a space on both sides is plainly a comment, except in a passphrase.
  const cutOff = name.endsWith("PASSWORD") ? /^\s*#/ : /^(#|\s+#\S)/;
  if (written.startsWith(value) && cutOff.test(written.slice(value.length)))
    return `${name} ends before the #, which starts a comment. If the rest belongs to it, put the value in quotes${KEYS.includes(name) ? ", but only on a new site" : ""}; if not, remove the rest.`;
  return undefined;
}

/** dotenv's reading, with a remark on each line that may not mean what its writer meant. */
export function readEnvFile(bytes: Buffer): EnvFile {
  const lines = decodeLines(bytes);
  const texts = lines.map(({ text }) => text);
  const file: EnvFile = {
    values: parse(texts.join("\n")),
    lineOf: {},
    isWide: wideEncoding(bytes) !== undefined,
    asUtf8: parse(bytes),
    remarks: [],
  };
  for (let index = 0; index < lines.length; index += 1) {
    const line = index + 1;
    const { text = "", guessed } = lines[index] ?? {};
    const remark = (verdict: Verdict[0], message: string): number =>
      file.remarks.push([verdict, `.env line ${line}: ${message}`]);
    if (/^\s*(#|$)/.test(text)) continue;
    const [name, value] = Object.entries(parse(text))[0] ?? [];
    if (name === undefined || value === undefined) {
      remark("problem", "this is not NAME=value, and is ignored.");
      continue;
    }
    if (!(name in file.values)) {
      remark("problem", "this is read as part of a value above, whose quote is not closed.");
      continue;
    }
    const written = text.replace(/^[^=:]*[=:]\s*/, "");
    // A quoted value can go on over the next lines.
    const quote = /^(["'`])(?!.*\1)/.exec(written)?.[1];
    const end = quote ? texts.findIndex((next, at) => at > index && next.includes(quote)) : -1;
    const goesOn = end >= 0 && file.values[name]?.includes("\n");
    const earlier = file.lineOf[name];
    file.lineOf[name] = line;
    if (goesOn) index = end;

    const onName = remarkOnName(name);
    if (onName) remark(...onName);
    if (!(CONFIG_NAMES as string[]).includes(name)) continue;
    if (earlier) remark("note", `${name} is also set on line ${earlier}, which is ignored.`);
    const onValue = goesOn
      ? `${name} runs on to line ${end + 1}, where its quote closes.`
      : remarkOnValue(name, written, value);
    if (onValue) remark("note", onValue);
    if (!guessed || file.values[name] === file.asUtf8[name]) continue;
    if (KEYS.includes(name)) {
      file.values[name] = file.asUtf8[name] ?? value;
      remark("note", `${name} is not UTF-8. Saving the file in another encoding would change it.`);
    } else remark("note", `${name} is not UTF-8, and was read as Windows-1252. Save it as UTF-8.`);
  }
  if (file.values.POSTGRES_URL && !file.values.DATABASE_URL)
    file.remarks.push([
      "note",
      `.env line ${file.lineOf.POSTGRES_URL}: POSTGRES_URL is ignored. The database is set by DATABASE_URL.`,
    ]);
  return file;
}
