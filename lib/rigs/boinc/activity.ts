import { count, formatList } from "@/lib/core/format";
import type { Boinc, BoincProject, TaskState } from "./snapshot";
import { suspensionWords } from "./words";

/** Why a rig, or a part of it, does no work. */
export interface Hindrance {
  text: string;
  /** False for what the owner's preferences ask for, or what passes by itself. */
  needsOwner: boolean;
}

/** By hand, and for want of disk space. */
const LASTING_SUSPENSIONS = [4, 32];
/** One failed try is everyday trouble at a server. */
const FAILED_CONTACTS_TO_WARN = 3;
const NAMES_LISTED = 3;

/** What holds up tasks that are on the rig: the words after "1 task" and "2 tasks". */
const HOLD_UPS: [TaskState, string, string, needsOwner: boolean][] = [
  ["suspended", "was suspended by hand", "were suspended by hand", true],
  ["gpuMissing", "needs a GPU that BOINC cannot find", "need a GPU that BOINC cannot find", true],
  ["needsMemory", "needs more memory than is free", "need more memory than is free", false],
  ["needsNetwork", "waits for the network", "wait for the network", false],
  ["postponed", "has asked to run later", "have asked to run later", false],
];

export function countTasks({ counts }: Boinc, ...states: TaskState[]): number {
  return states.reduce((sum, state) => sum + (counts[state] ?? 0), 0);
}

/** Those that have yet to be computed, and do not run. */
export function countQueued(boinc: Boinc): number {
  return countStartable(boinc) + countTasks(boinc, "downloading");
}

function countStartable(boinc: Boinc): number {
  return countTasks(boinc, "ready", "gpuSuspended", ...HOLD_UPS.map(([state]) => state));
}

function namesOf(projects: BoincProject[]): string {
  return formatList(
    projects.map(({ name }) => name),
    NAMES_LISTED,
  );
}

/** A sentence, if finished tasks cannot be sent. */
export function describeStuckUploads(boinc: Boinc): string | undefined {
  const failing = boinc.projects.filter((project) => project.uploadsFail);
  if (failing.length === 0 || !boinc.counts.uploading) return undefined;
  return `Uploads to ${namesOf(failing)} are failing. A finished task earns nothing until it is sent.`;
}

export function describeLateTasks(
  { lateCount, running, queue }: Boinc,
  now: Date,
): string | undefined {
  if (lateCount === 0) return undefined;
  const listed = [...running, ...queue].filter(({ isLate }) => isLate);
  const projects = [...new Set(listed.map(({ project }) => project))];
  const of = projects.length > 0 ? ` (${formatList(projects, NAMES_LISTED)})` : "";
  const overdue = listed.filter(({ deadlineAt }) => deadlineAt && new Date(deadlineAt) <= now);
  const missed = lateCount === 1 ? "has missed" : "have missed";
  const verb =
    overdue.length === 0
      ? "will miss"
      : overdue.length < lateCount
        ? `${missed} or will miss`
        : missed;
  const deadline = lateCount === 1 ? "its deadline" : "their deadlines";
  return `${count(lateCount, "task")}${of} ${verb} ${deadline}, and may earn no credit.`;
}

export function boincState(
  boinc: Boinc,
): "running" | "paused" | "downloading" | "stuck" | "uploading" | "waiting" {
  if (boinc.counts.running) return "running";
  if (boinc.suspended.tasks || countStartable(boinc) > 0) return "paused";
  if (describeStuckUploads(boinc)) return "stuck";
  if (boinc.counts.downloading) return "downloading";
  return boinc.counts.uploading ? "uploading" : "waiting";
}

function suspension(subject: string, reason: number): Hindrance {
  const text = `${subject} is paused ${suspensionWords(reason)}.`;
  return { text, needsOwner: LASTING_SUSPENSIONS.includes(reason) };
}

function whyNoWork(boinc: Boinc): Hindrance[] {
  const { projects, suspended, lacksConnection, counts } = boinc;
  const noWork = (why: string, needsOwner = true): Hindrance[] => [
    { text: `It has no work: ${why}.`, needsOwner },
  ];
  if (projects.length === 0) return noWork("no project has been added to BOINC");
  if (suspended.network) {
    const why = `its use of the network is paused ${suspensionWords(suspended.network)}`;
    return noWork(why, LASTING_SUSPENSIONS.includes(suspended.network));
  }
  if (lacksConnection) return noWork("BOINC cannot reach the internet");
  if (counts.downloading) {
    const failing = projects.filter((project) => project.downloadsFail);
    return failing.length > 0
      ? noWork(`downloads from ${namesOf(failing)} are failing`)
      : [{ text: `It is downloading ${count(counts.downloading, "task")}.`, needsOwner: false }];
  }
  const asked = projects.filter((project) => !project.isSuspended && !project.takesNoNewTasks);
  if (asked.length === 0) return noWork("every project is suspended or set to “No new tasks”");
  const unreachable = asked.filter((project) => project.failedContacts > 0);
  const empty = asked.filter((project) => project.failedContacts === 0);
  const causes = [
    unreachable.length > 0 && `${namesOf(unreachable)} cannot be reached`,
    empty.length > 0 && `${namesOf(empty)} ${empty.length === 1 ? "has" : "have"} sent no tasks`,
  ];
  return noWork(
    causes.filter(Boolean).join(", and "),
    unreachable.some((project) => project.failedContacts >= FAILED_CONTACTS_TO_WARN),
  );
}

/** Never empty while nothing runs. Beside running tasks, it says what holds up the others. */
export function listHindrances(boinc: Boinc): Hindrance[] {
  const { suspended, counts } = boinc;
  if (suspended.tasks) return [suspension("BOINC", suspended.tasks)];
  const found = HOLD_UPS.flatMap(([state, one, several, needsOwner]) => {
    const tasks = counts[state];
    return tasks ? { text: `${count(tasks, `task ${one}`, `tasks ${several}`)}.`, needsOwner } : [];
  });
  if (counts.gpuSuspended) found.unshift(suspension("GPU work", suspended.gpu));
  if (counts.running || found.length > 0) return found;
  if (!counts.ready) return whyNoWork(boinc);
  return [{ text: "Tasks are ready, but BOINC has not started one yet.", needsOwner: false }];
}
