import { DAY_MS, elapsedMs } from "@/lib/core/time";
import { describeLateTasks, describeStuckUploads, listHindrances } from "./activity";
import type { Boinc } from "./snapshot";

interface BoincWarning {
  code: "paused" | "deadline" | "upload" | "failures";
  message: string;
}

const FAILURES_TO_WARN = 2;

function describeFailures({ lastEnded, failures }: Boinc, seenAt: Date): string | undefined {
  const { total, failed } = lastEnded;
  const isFresh = failures.some(({ endedAt }) => elapsedMs(new Date(endedAt), seenAt) < DAY_MS);
  if (!isFresh || failed < FAILURES_TO_WARN || failed * 2 < total) return undefined;
  return `${failed} of the last ${total} BOINC tasks failed. Check clocks, drivers and temperatures.`;
}

/** A pause that the owner's preferences ask for is no warning: it would come every day. */
export function boincWarnings(boinc: Boinc, seenAt: Date): BoincWarning[] {
  const stops = boinc.counts.running ? [] : listHindrances(boinc).filter((h) => h.needsOwner);
  const messages = {
    paused: stops.length > 0 && ["No task is running.", ...stops.map(({ text }) => text)].join(" "),
    deadline: describeLateTasks(boinc, seenAt),
    upload: describeStuckUploads(boinc),
    failures: describeFailures(boinc, seenAt),
  };
  return (Object.keys(messages) as BoincWarning["code"][]).flatMap((code) => {
    const message = messages[code];
    return message ? { code, message } : [];
  });
}
