import { statSync } from "node:fs";
import path from "node:path";

/** Under `npm run`, a path means what it meant where the person typed it. */
export function resolveArgument(file: string): string {
  return path.resolve(process.env.npm_lifecycle_event ? (process.env.INIT_CWD ?? ".") : ".", file);
}

export function existingFile(file: string): string {
  const resolved = resolveArgument(file);
  if (!statSync(resolved, { throwIfNoEntry: false })?.isFile())
    throw new Error(`There is no file at ${resolved}.`);
  return resolved;
}
