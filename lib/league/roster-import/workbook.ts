import { read, SSF, utils, type CellObject, type WorkSheet } from "@e965/xlsx";
import { decodeXML } from "entities";
import { zipSync } from "fflate";
import { isRefusal, Refusal } from "@/lib/core/refusal";
import { MAX_ROSTER_COLUMNS } from "./limits";
import { cleanCell, type Sheet } from "./sheet";
import { checkCellCount, defuse, unpackXml } from "./unpack";

function textOf({ t: type, v: value = "", w: formatted, z: format }: CellObject): string {
  if (type === "e" || type === "d") return formatted ?? "#VALUE!";
  // A date is stored as a count of days.
  if (type === "n" && format && SSF.is_date(format))
    return SSF.format("yyyy-mm-dd hh:mm:ss", value);
  // A number's display can round it, but only the display has the zeros of "007".
  if (type === "n" && formatted && /^0\d+$/.test(formatted)) return formatted;
  return cleanCell(String(value ?? ""));
}

/** The reader tells which sheets are hidden only for .xlsx. */
function hiddenOdsSheets(content: string): string[] {
  const styles = [
    ...content.matchAll(
      /<style:style\s[^<>]*?style:name="([^"<]*)"[^<>]*>\s*<style:table-properties\s[^<>]*table:display="false"/g,
    ),
  ].map(([, name]) => name);
  return [...content.matchAll(/<table:table\s[^<>]*>/g)]
    .filter(([tag]) => styles.includes(/table:style-name="([^"]*)"/.exec(tag)?.[1]))
    .map(([tag]) => decodeXML(/table:name="([^"]*)"/.exec(tag)?.[1] ?? ""));
}

function readCells(sheet: WorkSheet, count: () => void): Pick<Sheet, "rows" | "hasMerges"> {
  const byRow = new Map<number, string[]>();
  for (const address of Object.keys(sheet)) {
    if (address.startsWith("!")) continue;
    const { r: row, c: column } = utils.decode_cell(address);
    const text = textOf(sheet[address] as CellObject);
    if (text === "" || column >= MAX_ROSTER_COLUMNS) continue;
    count();
    const cells = byRow.get(row) ?? [];
    cells[column] = text;
    byRow.set(row, cells);
  }
  const lastRow = [...byRow.keys()].reduce((a, b) => Math.max(a, b), 0);
  const merges = (sheet["!merges"] ?? []).filter(({ s: start, e: end }) => end.r > start.r);
  for (const { s: start, e: end } of merges) {
    const text = byRow.get(start.r)?.[start.c];
    for (let row = start.r + 1; text && row <= Math.min(end.r, lastRow); row++) {
      count();
      const cells = byRow.get(row);
      if (cells) cells[start.c] = text;
    }
  }
  const rows = [...byRow]
    .sort(([a], [b]) => a - b)
    .map(([row, cells]) => ({ line: row + 1, cells: Array.from(cells, (cell = "") => cell) }));
  return { rows, hasMerges: merges.length > 0 };
}

/** Reads .xlsx and .ods. The reader gets only what we have unpacked and measured ourselves. */
export function readWorkbook(zip: Buffer): Sheet[] {
  try {
    const parts = unpackXml(zip);
    if (!parts.has("content.xml") && !parts.has("xl/workbook.xml")) throw new Error("No workbook");
    const checked = [...parts].map(([name, xml]) => [name, Buffer.from(defuse(xml))]);
    const book = read(Buffer.from(zipSync(Object.fromEntries(checked), { level: 0 })), {
      cellFormula: false,
      cellHTML: false,
      cellNF: true,
    });
    const hidden = hiddenOdsSheets(parts.get("content.xml") ?? "");
    let cells = 0;
    return book.SheetNames.map((name, index) => ({
      name: decodeXML(name),
      hidden: Boolean(book.Workbook?.Sheets?.[index]?.Hidden) || hidden.includes(decodeXML(name)),
      ...readCells(book.Sheets[name] ?? {}, () => checkCellCount(++cells)),
    }));
  } catch (error) {
    if (isRefusal(error)) throw error;
    throw new Refusal(
      "INVALID",
      "This file is damaged, or is no Excel or OpenDocument workbook. Save it again as .xlsx, .ods or CSV. If it is a zip file, choose the roster inside it.",
    );
  }
}
