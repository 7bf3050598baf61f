export type Clock = () => Date;

const globals = globalThis as { foldingLeagueClock?: Clock };

/** The one source of time. Tests of a whole server preload a script that sets the global. */
export function systemClock(): Date {
  return globals.foldingLeagueClock?.() ?? new Date();
}
