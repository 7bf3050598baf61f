import { isUtf8 } from "node:buffer";
import iconv from "iconv-lite";
import { formatList } from "@/lib/core/format";
import { Refusal } from "@/lib/core/refusal";
import { hidePasskeys } from "./passkeys";

export interface EncodingChoice {
  /** Empty until someone has chosen. */
  chosen: string;
  /** Each with a piece of the file as it would then read. */
  options: { name: string; label: string; sample: string }[];
}

const ENCODINGS = {
  "windows-1252": "Western",
  "windows-1250": "Central European",
  "windows-1251": "Cyrillic",
  "windows-1253": "Greek",
  "windows-1254": "Turkish",
  "windows-1255": "Hebrew",
  "windows-1256": "Arabic",
  "windows-1257": "Baltic",
  "windows-874": "Thai",
  "iso-8859-2": "Central European, ISO",
  "koi8-r": "Cyrillic, KOI8",
  macintosh: "Western, Mac",
  cp850: "Western, DOS",
  cp866: "Cyrillic, DOS",
  shift_jis: "Japanese",
  gbk: "Chinese, simplified",
  big5: "Chinese, traditional",
  "euc-kr": "Korean",
};
const WESTERN = "windows-1252";
const SAMPLE_LENGTH = 40;

function wideEncoding(bytes: Buffer): string | undefined {
  const start = bytes.toString("hex", 0, 4);
  if (start === "fffe0000" || start === "0000feff") return "utf-32";
  // Without a byte-order mark, the NULs between the header's letters give UTF-16 away.
  const sample = bytes.subarray(0, 200);
  const isWide =
    /^(fffe|feff)/.test(start) || sample.filter((byte) => byte === 0).length > sample.length / 4;
  return isWide ? "utf-16" : undefined;
}

/** Accents within Latin words, and only those that the Latin code pages agree on. */
function isPlainlyWestern(text: string): boolean {
  const rest = text.replace(/’s\b| – |\u00A0/g, " ");
  return [...rest.matchAll(/[^\0-\x7F]+/g)].every(
    ({ 0: run, index }) =>
      /^[áâäçéëíîóôöúüß]{1,2}$/i.test(run) &&
      /[a-z]/i.test(rest.charAt(index - 1) + rest.charAt(index + run.length)),
  );
}

function sampleOf(text: string): string {
  const cells = hidePasskeys(text).split(/[,;\t\r\n"]/);
  return cells
    .filter((cell) => /[^\0-\x7F]/.test(cell))
    .slice(0, 3)
    .join(", ")
    .slice(0, SAMPLE_LENGTH);
}

/** Text that is not Unicode does not say how it was saved, so it comes with a choice. */
export function decodeText(
  bytes: Buffer,
  wanted = "",
): { text: string; encoding?: EncodingChoice } {
  if (wanted && !iconv.encodingExists(wanted))
    throw new Refusal(
      "INVALID",
      `That encoding is unknown. The usual ones are ${formatList(Object.keys(ENCODINGS), 20)}.`,
    );
  const unicode = wideEncoding(bytes) ?? (isUtf8(bytes) ? "utf-8" : undefined);
  if (unicode) return { text: iconv.decode(bytes, unicode) };

  const lines = bytes
    .toString("latin1")
    .split(/(?<=[\r\n])(?![\r\n])/)
    .map((line) => Buffer.from(line, "latin1"));
  const foreign = lines.filter((line) => !isUtf8(line));
  const western = iconv.decode(Buffer.concat(foreign), WESTERN);
  const chosen = wanted || (isPlainlyWestern(western) ? WESTERN : "");
  const start = Buffer.concat(foreign.slice(0, 3));
  // Rows pasted together from two files keep their accents. In other scripts, a short name can
  // be valid UTF-8 by chance, so only Latin letters and punctuation count as such a row.
  const isLatinUtf8 = (line: Buffer): boolean =>
    isUtf8(line) && !/[\u0180-\u1DFF]/.test(line.toString());
  const isUnicode = chosen === WESTERN ? isUtf8 : isLatinUtf8;
  return {
    text: lines
      .map((line) => iconv.decode(line, isUnicode(line) ? "utf-8" : chosen || WESTERN))
      .join(""),
    encoding: {
      chosen,
      options: Object.entries(ENCODINGS).map(([name, label]) => ({
        name,
        label,
        sample: sampleOf(iconv.decode(start, name)),
      })),
    },
  };
}
