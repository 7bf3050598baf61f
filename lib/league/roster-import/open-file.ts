import { Refusal } from "@/lib/core/refusal";
import { decodeText, type EncodingChoice } from "./decode";
import { readDelimited } from "./delimited";
import { checkRosterSize, type Sheet } from "./sheet";

const OTHER_FORMATS: [signature: string, what: string][] = [
  ["d0cf11e0", "an old Excel workbook, or one with a password"],
  ["25504446", "a PDF"],
  ["1f8b", "compressed"],
  ["89504e47", "a picture"],
  ["ffd8ff", "a picture"],
];

/** The sheets of a workbook, or of text in the `wanted` encoding. */
export async function openFile(
  bytes: Buffer,
  wanted?: string,
): Promise<{ sheets: Sheet[]; encoding?: EncodingChoice }> {
  checkRosterSize(bytes.length);
  const start = bytes.toString("hex", 0, 4);
  // The reader is large, and most sites never need it.
  if (start === "504b0304") return { sheets: (await import("./workbook")).readWorkbook(bytes) };
  const other = OTHER_FORMATS.find(([signature]) => start.startsWith(signature))?.[1];
  const decoded = other ? undefined : decodeText(bytes, wanted);
  if (!decoded || /^\s*(<[?!a-z]|\{\\rtf)/i.test(decoded.text))
    throw new Refusal(
      "INVALID",
      `This file is ${other ?? "a web page or document"}. Save it as .xlsx, .ods or CSV, or copy the cells and paste them.`,
    );
  return { sheets: [readDelimited(decoded.text)], encoding: decoded.encoding };
}
