import { createReadStream } from "node:fs";
import { open } from "node:fs/promises";
import { pipeline, type Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { extract } from "tar-stream";
import { Refusal } from "@/lib/core/refusal";
import { readLineBatches, readLines } from "@/lib/core/streams";

/** Some lines of one table's COPY data. A table's first block may have none. */
export interface Block {
  table: string;
  columns: string[];
  lines: string[];
}

const COPY_LINE = /^COPY (?:"?\w+"?\.)?"?(\w+)"? \((.*)\) FROM (?:stdin|'\$\$PATH\$\$\/(.+)');\r?$/;
const END_OF_DATA = /^\\\.\r?$/;

export function unusable(reason: string): Refusal {
  return new Refusal("INVALID", `${reason} Nothing was imported.`);
}

const cutOff = (): Refusal => unusable("The dump is cut off or damaged.");

function parseCopyLine(line: string): (Omit<Block, "lines"> & { member?: string }) | undefined {
  const [, table, columns, member] = COPY_LINE.exec(line) ?? [];
  return table && columns
    ? { table, member, columns: columns.split(", ").map((name) => name.replaceAll('"', "")) }
    : undefined;
}

async function openDump(file: string): Promise<Readable> {
  const handle = await open(file);
  const { buffer } = await handle.read(Buffer.alloc(2), 0, 2, 0).finally(() => handle.close());
  const stream = createReadStream(file, { highWaterMark: 1024 * 1024 });
  return buffer.toString("hex") === "1f8b"
    ? pipeline(stream, createGunzip({ chunkSize: 1024 * 1024 }), () => {})
    : stream;
}

async function* tarMembers(
  file: string,
): AsyncGenerator<{ name: string; content: AsyncIterable<Uint8Array> }> {
  const archive = extract();
  pipeline(await openDump(file), archive as unknown as NodeJS.WritableStream, () => {});
  for await (const member of archive) {
    yield {
      name: member.header.name.replace(/^.*\//, ""),
      content: member as AsyncIterable<Uint8Array>,
    };
    member.resume();
  }
}

/** restore.sql says which member holds which table, but comes last, so the file is read twice. */
async function* tarBlocks(file: string): AsyncGenerator<Block> {
  const tables = new Map<string | undefined, Omit<Block, "lines">>();
  for await (const { name, content } of tarMembers(file)) {
    if (name !== "restore.sql") continue;
    for await (const line of readLines(content)) {
      const copy = parseCopyLine(line);
      if (copy?.member) tables.set(copy.member, copy);
    }
  }
  if (tables.size === 0)
    throw unusable(
      "This tar file has no restore.sql that lists table data, so it is cut off or not a pg_dump -F t backup.",
    );
  for await (const { name, content } of tarMembers(file)) {
    const table = tables.get(name);
    if (!table) continue;
    let ended = false;
    for await (const lines of readLineBatches(content)) {
      const end = lines.findIndex((line) => END_OF_DATA.test(line));
      if (!ended) yield { ...table, lines: end < 0 ? lines : lines.slice(0, end) };
      ended ||= end >= 0;
    }
    if (ended) tables.delete(name);
  }
  if (tables.size > 0) throw cutOff();
}

async function* plainBlocks(file: string, encoding: string): AsyncGenerator<Block> {
  let block: Block | undefined;
  let unfinishedDumps = 0;
  for await (const lines of readLineBatches(await openDump(file), encoding)) {
    for (const line of lines) {
      if (!block) {
        const copy = parseCopyLine(line);
        if (copy) block = { ...copy, lines: [] };
        else if (line.startsWith("-- PostgreSQL database dump"))
          unfinishedDumps += line.includes("complete") ? -1 : 1;
        else if (line.startsWith("INSERT INTO "))
          throw unusable("This dump was made with --inserts. Make it again without that option.");
      } else if (END_OF_DATA.test(line)) {
        yield block;
        block = undefined;
      } else block.lines.push(line.endsWith("\r") ? line.slice(0, -1) : line);
    }
    // The last line waits: if the file ends there, it may be half a row.
    if (block) yield { ...block, lines: block.lines.splice(0, block.lines.length - 1) };
  }
  if (block || unfinishedDumps > 0) throw cutOff();
}

/** Streams the table data of a tar or plain dump, gzipped or not. */
export async function* readDump(file: string): AsyncGenerator<Block> {
  try {
    const [start = Buffer.alloc(0)]: Buffer[] = await (await openDump(file)).take(1).toArray();
    if (start.toString("latin1", 0, 5) === "PGDMP")
      throw unusable("This dump is in pg_dump's custom format. Make it again with -F t.");
    // PowerShell's > writes UTF-16.
    const encoding = start.toString("hex", 0, 2) === "fffe" ? "utf-16le" : "utf-8";
    yield* start.toString("latin1", 257, 262) === "ustar"
      ? tarBlocks(file)
      : plainBlocks(file, encoding);
  } catch (error) {
    throw error instanceof Refusal || (error as NodeJS.ErrnoException).syscall ? error : cutOff();
  }
}

const ESCAPES: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v" };

/** A line of COPY data, by column name. */
export function decodeRow(columns: string[], line: string): Record<string, string | null> {
  const cells = line
    .split("\t")
    .map((cell) =>
      cell === "\\N" ? null : cell.replace(/\\(.)/g, (_, code: string) => ESCAPES[code] ?? code),
    );
  return Object.fromEntries(columns.map((column, index) => [column, cells[index] ?? null]));
}
