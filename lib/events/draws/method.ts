import { createHash } from "node:crypto";

// Published draws rest on this, so it can never change. docs/events.md states it for checkers.

export interface Pool {
  name: string;
  prizes: number;
  /** It takes the next so many numbers. */
  tickets: number;
}

/** Next in line, should a winner not answer. */
const RESERVES = 3;

export function digestOf(text: string): string {
  return createHash("sha256").update(text).digest("hex");
}

export function lotOf(seed: string, listDigest: string, ticket: number): string {
  return digestOf(`${seed}:${listDigest}:${ticket}`);
}

/** The numbers of a pool's first and last ticket. */
export function rangeOf(pools: Pool[], place: number): [number, number] {
  const before = pools.slice(0, place).reduce((sum, { tickets }) => sum + tickets, 0);
  return [before + 1, before + (pools[place]?.tickets ?? 0)];
}

/** For each pool, the tickets with the lowest lots: its winners, then its reserves. */
export function drawTickets(pools: Pool[], seed: string, listDigest: string): number[][] {
  return pools.map(({ prizes, tickets }, place) => {
    const [first] = rangeOf(pools, place);
    return Array.from({ length: tickets }, (_, index) => ({
      ticket: first + index,
      lot: lotOf(seed, listDigest, first + index),
    }))
      .sort((a, b) => (a.lot < b.lot ? -1 : 1))
      .slice(0, prizes + RESERVES)
      .map(({ ticket }) => ticket);
  });
}

/** The same draw, for a shell. */
export function checkCommand(pools: Pool[], seed: string, listDigest: string): string {
  return [
    `lot() { printf '%s:%s:%s' ${seed} ${listDigest} "$1" | sha256sum; }`,
    ...pools.map(
      ({ prizes }, place) =>
        `for n in $(seq ${rangeOf(pools, place).join(" ")}); do echo "$(lot $n) $n"; done | LC_ALL=C sort | head -n ${prizes}`,
    ),
  ].join("\n");
}
