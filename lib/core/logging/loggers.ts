import pino, { type DestinationStream, type Logger } from "pino";
import type { LogLevel } from "@/lib/core/config";
import { describeError, stackOf } from "./describe-error";

export const LOG_CHANNELS = ["server", "audit", "security", "stats", "lars", "sql"] as const;
export type LogChannel = (typeof LOG_CHANNELS)[number];
export type Loggers = Record<LogChannel, Logger>;
export type LogSink = DestinationStream;

/** JSON lines on standard output. Log an error as `{ err }`, and its line gets a `stack` too. */
export function createLoggers(level: LogLevel, sink: LogSink = process.stdout): Loggers {
  const root = pino(
    {
      level,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: {
        level: (label) => ({ level: label }),
        log: (line) => ("err" in line ? { ...line, stack: stackOf(line.err) } : line),
      },
      serializers: { err: describeError },
    },
    sink,
  );
  return Object.fromEntries(
    LOG_CHANNELS.map((channel) => [channel, root.child({ channel })]),
  ) as Loggers;
}
