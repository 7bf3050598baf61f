import type { ReactNode } from "react";
import { Tag, type Tone } from "@/components/ui/feedback";
import { isAtWork, STATE_NAMES, type RigState } from "@/lib/rigs/activity";

const TONES: Record<RigState, Tone> = {
  folding: "good",
  running: "good",
  stuck: "warn",
  downloading: "info",
  uploading: "info",
  waiting: "neutral",
  paused: "warn",
  offline: "bad",
};

export function StateTag({ state }: { state: RigState }): ReactNode {
  return (
    <Tag tone={TONES[state]}>
      {isAtWork(state) && (
        <i className="mr-1.5 mb-px inline-block size-1.5 rounded-full bg-current" />
      )}
      {STATE_NAMES[state]}
    </Tag>
  );
}
