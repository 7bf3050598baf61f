import { Unzip, UnzipInflate } from "fflate";
import { formatNumber } from "@/lib/core/format";
import { Refusal } from "@/lib/core/refusal";
import { MAX_UNPACKED_BYTES, MAX_WORKBOOK_CELLS } from "./limits";

/** Deflate packs at most about 1,000 to 1, so one piece can overshoot the limit by 4 MB. */
const PIECE_BYTES = 4096;
const MAX_PARTS = 2000;

function tooLarge(limit: string): Refusal {
  return new Refusal(
    "TOO_LARGE",
    `This workbook has more than ${limit}. Copy the roster into a new one, or save it as CSV.`,
  );
}

export function checkCellCount(cells: number): void {
  if (cells > MAX_WORKBOOK_CELLS)
    throw tooLarge(`${formatNumber(MAX_WORKBOOK_CELLS)} filled cells`);
}

/** A workbook's XML by file name. Bytes are counted as they come out, since a zip can lie. */
export function unpackXml(zip: Buffer): Map<string, string> {
  const parts = new Map<string, Uint8Array[]>();
  let bytes = 0;
  let failure: Error | undefined;
  const unzip = new Unzip((file) => {
    if (!/\.(xml|rels)$/i.test(file.name)) return;
    const pieces: Uint8Array[] = [];
    parts.set(file.name, pieces);
    file.ondata = (error, piece) => {
      if (error) return void (failure ??= error);
      bytes += piece.length;
      pieces.push(piece);
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  for (let at = 0; at < zip.length; at += PIECE_BYTES) {
    unzip.push(zip.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= zip.length);
    if (failure) throw failure;
    if (bytes > MAX_UNPACKED_BYTES) throw tooLarge("30 MB once unpacked");
    if (parts.size > MAX_PARTS) throw tooLarge(`${formatNumber(MAX_PARTS)} parts`);
  }
  return new Map([...parts].map(([name, pieces]) => [name, Buffer.concat(pieces).toString()]));
}

/** Counts the cells that an .ods file asks to have repeated, without making them. */
function checkRepeats(xml: string): void {
  let rows = 1;
  let cells = 0;
  for (const [tag, kind, closesAtOnce] of xml.matchAll(
    /<(?:[\w-]+:)?table-(row|cell)(?=[\s>/])(?:[^<>"]|"[^"<]*")*>(\s*<\/)?/g,
  )) {
    const repeats = Math.max(1, Number(/-repeated="([^"]*)"/.exec(tag)?.[1] ?? 1) || Infinity);
    const isEmpty = tag.includes("/>") || (closesAtOnce && !tag.includes("value-type"));
    if (kind === "row") rows = repeats;
    else if (!isEmpty) checkCellCount((cells += rows * repeats));
  }
}

/** Takes out or refuses the few bytes of XML that would make the reader build millions of things. */
export function defuse(xml: string): string {
  checkRepeats(xml);
  return xml
    .replace(/<(\w+:)?hyperlink\s[^<>]*>/g, "")
    .replace(/<text:s text:c="\d+"\/>/g, "<text:s/>");
}
