import { count, formatDuration, formatNumber } from "@/lib/core/format";
import { elapsedMs } from "@/lib/core/time";
import type { QuestionRow } from "@/lib/ledger/counter";
import { CHOICES, type Choice, type QuestionKind } from "@/lib/scoring/replay/facts";
import type { Case } from "./list";

export interface ChoiceWords {
  label: string;
  /** What it does, before it is taken. */
  meaning: string;
  /** What it did. */
  done: string;
}

const WORDS: { [Kind in QuestionKind]: Record<(typeof CHOICES)[Kind][number], ChoiceWords> } = {
  hold: {
    discard: {
      label: "Discard",
      meaning: "The gain never counts. What they have earned since does.",
      done: "The gain was discarded.",
    },
    accept: {
      label: "Accept",
      meaning: "The gain counts, and so does what they have earned since.",
      done: "The gain was accepted.",
    },
  },
  drop: {
    reanchor: {
      label: "Count from the lower total",
      meaning:
        "Their score stays, and all that they have earned since the drop counts. If the old total comes back, it does not count twice.",
      done: "Gains count from the lower total.",
    },
    "take-back": {
      label: "Also take the points back",
      meaning:
        "The same, and what they scored here and Folding@home has since removed is deducted.",
      done: "Gains count from the lower total, and the removed points were taken back.",
    },
    dismiss: {
      label: "Leave it",
      meaning: "What they earned while the total climbed back does not count.",
      done: "The drop was left as it is.",
    },
  },
  return: {
    accept: {
      label: "They came back",
      meaning: "They were counted or left out before, and do not count now.",
      done: "The points that came back do not count.",
    },
    count: {
      label: "They were earned",
      meaning: "They are new points, and count.",
      done: "The points were counted as new.",
    },
  },
  backlog: {
    accept: {
      label: "Keep it shared",
      meaning: "It counts where it was most likely earned, and shows as estimated.",
      done: "The late points stay shared by time.",
    },
    "count-late": {
      label: "Count it when it appeared",
      meaning: "All of it goes to the hour in which Folding@home showed it.",
      done: "The late points count when they appeared.",
    },
  },
  surge: {
    discard: {
      label: "Discard the excess",
      meaning: "For these hours they keep what their hardware earns on average.",
      done: "The points beyond what the hardware earns were discarded.",
    },
    accept: {
      label: "Accept",
      meaning: "The points stay, and the same pace is not flagged again for a day.",
      done: "The points were accepted.",
    },
  },
};

export function wordsFor(kind: QuestionKind, choice: Choice): ChoiceWords {
  return (WORDS[kind] as Record<Choice, ChoiceWords>)[choice];
}

/** What an answer did. One without a choice undid the decision before it. */
export function describeDone(kind: QuestionKind, choice: Choice | null): string {
  return choice ? wordsFor(kind, choice).done : "The decision was undone.";
}

export function amountOf({ figure, amount }: QuestionRow): string {
  return count(amount, figure === "points" ? "point" : "WU");
}

/** A heading and a sentence or two. `name` stands for the participant's, already escaped if need be. */
export function describeCase(
  { question, hardwareName, averagePpd }: Case,
  name: string,
): { title: string; summary: string } {
  const amount = amountOf(question);
  const usual = `${formatNumber(averagePpd)} a day`;
  const span = formatDuration(elapsedMs(question.since, question.until));
  switch (question.kind) {
    case "hold":
      return {
        title: `${name} gained ${amount}`,
        summary: `A gain of ${amount} by ${name} is on hold. Accept or discard it in the inbox.`,
      };
    case "drop":
      return {
        title: `${name}'s total fell by ${amount}`,
        summary: `Folding@home shows ${amount} fewer for ${name} than it did. ${question.healed ? "The total has since climbed past its old highest, so that much of what they earned is not counted." : `No ${question.figure === "points" ? "points" : "WUs"} count until the total is back, or you accept the drop.`}`,
      };
    case "return":
      return {
        title: `${amount} came back for ${name}`,
        summary: `${name}'s total rose by the ${amount} that Folding@home had removed, so they were not counted again.`,
      };
    case "backlog":
      return {
        title: `${amount} arrived late for ${name}`,
        summary: `Folding@home showed ${amount} for ${name} after standing still. They were shared over the ${span} in which they were most likely earned, across a month's edge or a change.`,
      };
    case "surge":
      return {
        title: `${name} earned far more than a ${hardwareName} can`,
        summary: `${name} got ${amount} in quick steps, on hardware that averages ${usual}. The passkey may be on another machine. The points count for now, and the month waits for your decision.`,
      };
  }
}
