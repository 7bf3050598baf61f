import { Refusal, type Conflict } from "./refusal";

// An edit form sends, beside each field, the value that the field started from. So the server can
// tell what this person changed from what someone else has changed since.

export const wasField = (name: string): string => `was.${name}`;
export const choiceField = (name: string): string => `keep.${name}`;

export const KEEP_THEIRS = "theirs";
/** It quotes the value that it overrules, so that a yet newer one is asked about again. */
export const keepMine = (stored: string): string => `mine:${stored}`;

/** A value as a form sends it. Browsers change line ends, and send nothing for an unticked box. */
export function asFormText(value: unknown): string {
  if (typeof value === "boolean") return value ? "on" : "";
  return String(value ?? "")
    .replace(/\r\n?/g, "\n")
    .trim();
}

/**
 * The input of an edit form, with what is stored now in each field that the person left alone.
 * Refuses if someone else has changed a field that they changed too, until they choose. Call it
 * within `write()`. `names` says what stored ids stand for. Other input passes through unchanged.
 */
export function mergeEdit(
  rawInput: unknown,
  stored: object,
  names: Record<string, string | undefined> = {},
): Record<string, unknown> {
  const input: Record<string, unknown> = { ...(rawInput as object) };
  const merged = { ...input };
  const conflicts: Record<string, Conflict> = {};
  let undecided = false;
  for (const [name, value] of Object.entries(stored)) {
    if (!(wasField(name) in input)) continue;
    const was = asFormText(input[wasField(name)]);
    const theirs = asFormText(value);
    const isBox = typeof value === "boolean";
    const mine = isBox || name in input ? asFormText(input[name]) : was;
    const choice = asFormText(input[choiceField(name)]);
    // Once asked, they may have gone back to the value that they started from, and mean it.
    const insists = choice === keepMine(theirs);
    if (mine === theirs || (mine === was && !insists)) {
      merged[name] = value;
    } else if (theirs !== was) {
      conflicts[name] = { stored: theirs, name: names[name] };
      if (choice === KEEP_THEIRS) merged[name] = value;
      else if (!insists) undecided = true;
    } else if (isBox) {
      merged[name] = mine !== "";
    }
  }
  if (!undecided) return merged;
  throw new Refusal(
    "CONFLICT",
    "Someone else changed this while you were editing, so nothing was saved yet. Choose what to keep above, then save again.",
    { conflicts },
  );
}
