// next.config.mjs puts this in place of pino's worker-thread package, which cannot be bundled.
// We log to standard output, so pino never calls it.
export {};
