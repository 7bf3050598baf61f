import { onTestFinished } from "vitest";
import { League } from "./league";

export async function newLeague(options = {}) {
  const league = await League.create(options);
  onTestFinished(() => league.close(options));
  return league;
}

/** What a promise was rejected with. */
export function failureOf(promise) {
  return promise.then(
    () => {
      throw new Error("It should have failed.");
    },
    (error) => error,
  );
}
