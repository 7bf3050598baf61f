import type { Fields } from "./values";

const APPEND_ONE = -1;
const APPEND_SEVERAL = -2;
const MAX_DEPTH = 16;
const FORBIDDEN_KEYS = ["__proto__", "constructor", "prototype"];

type Key = string | number;

function isKey(key: unknown): key is Key {
  return Number.isInteger(key) || (typeof key === "string" && !FORBIDDEN_KEYS.includes(key));
}

function setItem(items: unknown[], index: Key, value: unknown): void {
  if (index === APPEND_ONE) items.push(value);
  else if (index === APPEND_SEVERAL)
    for (const item of Array.isArray(value) ? value : []) items.push(item);
  else if (typeof index !== "number" || index < 0 || index > items.length) return;
  else if (value === null) items.splice(index, 1);
  else items[index] = value;
}

function setChild(parent: object, key: Key, value: unknown): void {
  if (Array.isArray(parent)) setItem(parent, key, value);
  else if (value === null) delete (parent as Fields)[key];
  else (parent as Fields)[key] = value;
}

/** Applies one message, a path followed by a value, to the state. One that makes no sense is ignored. */
export function applyUpdate(state: Fields, update: unknown[]): void {
  const path = update.slice(0, -1);
  if (path.length > MAX_DEPTH || !path.every(isKey)) return;
  let parent: object = state;
  for (const [depth, key] of path.entries()) {
    if (depth === path.length - 1) return setChild(parent, key, update.at(-1));
    let child = Object.hasOwn(parent, key) ? (parent as Fields)[key] : undefined;
    if (typeof child !== "object" || child === null) {
      child = typeof path[depth + 1] === "number" ? [] : {};
      setChild(parent, key, child);
    }
    parent = child as object;
  }
}
