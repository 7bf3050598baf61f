import { createReadStream } from "node:fs";
import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { readLines } from "@/lib/core/streams";
import { headerSchema, type BackupHeader } from "./format";

export function readBackup(file: string): AsyncGenerator<string> {
  return readLines(pipeline(createReadStream(file), createGunzip(), () => {}));
}

/** Undefined for anything that is not a backup. */
export async function readHeader(file: string): Promise<BackupHeader | undefined> {
  try {
    for await (const line of readBackup(file)) return headerSchema.parse(JSON.parse(line));
  } catch {
    return undefined;
  }
}
