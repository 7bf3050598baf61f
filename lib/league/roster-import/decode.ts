import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { Refusal } from "@/lib/core/refusal";
import { MAX_ROSTER_BYTES } from "./limits";

export interface DecodedRoster {
  text: string;
  /** What had to be assumed, for the preview to say. */
  notes: string[];
}

const OTHER_FORMATS: [signature: string, what: string][] = [
  ["504b0304", "an Excel or OpenDocument workbook, or a zip file"],
  ["d0cf11e0", "an old Excel workbook"],
  ["25504446", "a PDF"],
  ["1f8b", "compressed"],
];

function wideEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  if (start === "fffe0000" || start === "0000feff") return "utf-32";
  // Without a byte-order mark, the NULs between the header's letters give UTF-16 away.
  const sample = bytes.subarray(0, 200);
  const isWide =
    /^(fffe|feff)/.test(start) || sample.filter((byte) => byte === 0).length > sample.length / 4;
  return isWide ? "utf-16" : undefined;
}

export function checkRosterSize(bytes: number): void {
  if (bytes > MAX_ROSTER_BYTES) throw new Refusal("TOO_LARGE", "A roster can be at most 5 MB.");
}

export function decodeRoster(bytes: Buffer): DecodedRoster {
  checkRosterSize(bytes.length);
  const other = OTHER_FORMATS.find(([signature]) =>
    bytes.toString("hex", 0, 4).startsWith(signature),
  );
  if (other)
    throw new Refusal(
      "INVALID",
      `This file is ${other[1]}. Save it as CSV, or copy the cells and paste them.`,
    );
  const encoding = wideEncoding(bytes) ?? (isUtf8(bytes) ? "utf-8" : undefined);
  if (encoding) return { text: iconv.decode(bytes, encoding), notes: [] };
  // Line by line, so that one stray byte does not garble the accents of a file that is UTF-8.
  const lines = bytes
    .toString("latin1")
    .split("\n")
    .map((line) => Buffer.from(line, "latin1"));
  return {
    text: lines
      .map((line) => iconv.decode(line, isUtf8(line) ? "utf-8" : "windows-1252"))
      .join("\n"),
    notes: [
      "Some lines are not Unicode, and were read as Windows-1252. If accented names look wrong, save it as “CSV UTF-8”.",
    ],
  };
}
