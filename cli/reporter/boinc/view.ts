import type {
  Boinc,
  BoincProject,
  BoincTask,
  BoincTaskId,
  TaskState,
} from "@/lib/rigs/boinc/snapshot";
import { BOINC_LISTED, BOINC_TEXT_LENGTH } from "@/lib/rigs/limits";
import type { ClientView } from "../client";
import { amount, text, wholeNumber } from "../values";
import { byDeadline, findLate, type Workload } from "./deadlines";
import { CPU, describeHost, usageOf } from "./devices";
import { mergeEnded, type EndedTask } from "./ended";
import { valuesOf, type Entry, type Values } from "./reply";

// BOINC's numbers.
const RESULT = { downloaded: 2, uploading: 4, uploaded: 5, failed: [3, 6, 7] };
const PROCESS = { executing: 1, suspended: 9 };
const SCHEDULED = 2;
const THROTTLED = 64;
const WANTS_CONNECTION = 1;

const YEAR_2000 = Date.UTC(2000, 0) / 1000;
const YEAR_2999 = Date.UTC(2999, 0) / 1000;

function unixTime(value: string | undefined): number | null {
  const time = amount(value, YEAR_2999);
  return time !== null && time >= YEAR_2000 ? time : null;
}

const isoTime = (time: number | null): string | null =>
  time === null ? null : new Date(time * 1000).toISOString();

const has = (values: Values, ...flags: string[]): boolean => flags.some((flag) => flag in values);

/** A project has no name until its first contact, and its address stays on the rig. */
const projectName = (project: Values | undefined): string =>
  text(project?.project_name, BOINC_TEXT_LENGTH.project) || "Unnamed project";

/** Apps and work units belong to the project that comes before them. */
function taskNamer(entries: Entry[]): (task: Values) => BoincTaskId {
  const projects = new Map<unknown, { project: Values; apps: Values; appOfUnit: Values }>();
  let current;
  for (const { kind, values } of entries) {
    if (kind === "project") {
      current = { project: values, apps: Object.create(null), appOfUnit: Object.create(null) };
      projects.set(values.master_url, current);
    } else if (current && kind === "app")
      current.apps[values.name ?? ""] = values.user_friendly_name;
    else if (current && kind === "workunit") current.appOfUnit[values.name ?? ""] = values.app_name;
  }
  return (task) => {
    const { project, apps, appOfUnit } = projects.get(task.project_url) ?? {};
    const app = task.app_name ?? appOfUnit?.[task.wu_name ?? ""];
    return {
      project: projectName(project),
      app: text(apps?.[app ?? ""] || app, BOINC_TEXT_LENGTH.app) || null,
      name: text(task.name ?? task.result_name, BOINC_TEXT_LENGTH.task) ?? "",
    };
  };
}

function stateOf(result: Values, pool: string, suspended: Boinc["suspended"]): TaskState {
  const state = wholeNumber(result.state);
  const process = wholeNumber(result.active_task_state);
  if (state === RESULT.uploading) return "uploading";
  if (state === RESULT.uploaded) return "finished";
  if (process === PROCESS.executing) return "running";
  if (has(result, "suspended_via_gui", "project_suspended_via_gui")) return "suspended";
  if (state < RESULT.downloaded) return "downloading";
  if (has(result, "coproc_missing")) return "gpuMissing";
  if (pool !== CPU && suspended.gpu) return "gpuSuspended";
  if (has(result, "too_large", "swap_too_large", "needs_shmem")) return "needsMemory";
  if (has(result, "network_wait")) return "needsNetwork";
  if (has(result, "scheduler_wait")) return "postponed";
  // A limit on CPU time stops and starts a running task every few seconds.
  const isThrottled =
    process === PROCESS.suspended && wholeNumber(result.scheduler_state) === SCHEDULED;
  return isThrottled && !suspended.tasks ? "running" : "ready";
}

function describeProject(project: Values): BoincProject {
  return {
    name: projectName(project),
    failedContacts: Math.max(
      wholeNumber(project.nrpc_failures),
      wholeNumber(project.master_fetch_failures),
    ),
    isSuspended: has(project, "suspended_via_gui"),
    takesNoNewTasks: has(project, "dont_request_more_work"),
    downloadsFail: Boolean(amount(project.download_backoff)),
    uploadsFail: Boolean(amount(project.upload_backoff)),
  };
}

/** Those that can bring work, or are in trouble, come first: the list is cut. */
function listProjects(entries: Entry[]): BoincProject[] {
  const isDormant = (project: BoincProject): number =>
    Number((project.isSuspended || project.takesNoNewTasks) && !project.uploadsFail);
  return valuesOf(entries, "project")
    .map(describeProject)
    .sort((a, b) => isDormant(a) - isDormant(b))
    .slice(0, BOINC_LISTED.projects);
}

const hasFailed = (result: Values): boolean => RESULT.failed.includes(wholeNumber(result.state));

function listEnded(entries: Entry[], idOf: (task: Values) => BoincTaskId): EndedTask[] {
  const unreported = valuesOf(entries, "result").filter(
    (result) => hasFailed(result) || unixTime(result.completed_time),
  );
  return [...valuesOf(entries, "old_result"), ...unreported].map((result) => {
    const exitStatus = Number(result.exit_status) | 0;
    return {
      ...idOf(result),
      key: `${result.project_url} ${result.name ?? result.result_name}`,
      exitStatus,
      hasFailed: exitStatus !== 0 || hasFailed(result),
      endedAt: isoTime(unixTime(result.completed_time)),
    };
  });
}

/** From the entries of the client's replies. `ended` is for the next call. */
export function viewOfBoinc(
  entries: Entry[],
  now: Date,
  endedBefore: EndedTask[] = [],
): { view: ClientView; ended: EndedTask[] } {
  const [status = {}] = valuesOf(entries, "cc_status");
  const reason = (value: string | undefined): number =>
    wholeNumber(value) === THROTTLED ? 0 : wholeNumber(value);
  const suspended = {
    tasks: reason(status.task_suspend_reason),
    gpu: reason(status.gpu_suspend_reason),
    network: reason(status.network_suspend_reason),
  };
  const { host, pools } = describeHost(entries);
  const idOf = taskNamer(entries);

  const tasks = valuesOf(entries, "result")
    .filter((result) => !hasFailed(result))
    .map((result): Workload & { result: Values } => {
      const { device, pool, share } = usageOf(result.resources, pools);
      const state = stateOf(result, pool, suspended);
      const secondsLeft = amount(result.estimated_cpu_time_remaining, 1e8) || null;
      const deadline = unixTime(result.report_deadline);
      return { device, pool, share, state, secondsLeft, deadline, result };
    });
  const late = findLate(tasks, pools, now);
  const counts: Boinc["counts"] = {};
  for (const { state } of tasks) counts[state] = (counts[state] ?? 0) + 1;

  type Task = (typeof tasks)[number];
  const isDone = ({ state }: Task): boolean => state === "uploading" || state === "finished";
  const describe = (task: Task): BoincTask => ({
    ...idOf(task.result),
    device: task.device,
    state: task.state,
    progress: isDone(task) ? 1 : Math.min(1, amount(task.result.fraction_done) ?? 0),
    secondsLeft: task.secondsLeft && Math.ceil(task.secondsLeft),
    deadlineAt: isoTime(task.deadline),
    isLate: late.has(task),
  });
  const lateFirst = (a: Task, b: Task): number => Number(late.has(b)) - Number(late.has(a));
  const gpuFirst = (a: Task, b: Task): number => Number(a.pool === CPU) - Number(b.pool === CPU);
  const running = tasks
    .filter((task) => task.state === "running")
    .sort((a, b) => lateFirst(a, b) || gpuFirst(a, b) || byDeadline(a, b));
  const queue = tasks
    .filter((task) => task.state !== "running" && (!isDone(task) || late.has(task)))
    .sort((a, b) => lateFirst(a, b) || byDeadline(a, b));

  const { ended, summary } = mergeEnded(listEnded(entries, idOf), endedBefore, now);
  const boinc: Boinc = {
    host,
    suspended,
    lacksConnection: wholeNumber(status.network_status) === WANTS_CONNECTION,
    projects: listProjects(entries),
    running: running.slice(0, BOINC_LISTED.running).map(describe),
    queue: queue.slice(0, BOINC_LISTED.queue).map(describe),
    counts,
    lateCount: late.size,
    ...summary,
  };
  const [state = {}] = valuesOf(entries, "client_state");
  const version = ["major_version", "minor_version", "release"]
    .map((part) => wholeNumber(state[`core_client_${part}`]))
    .join(".");
  const client = { version, linkedToAccount: false };
  return { view: { client, slots: [], uploads: [], boinc }, ended };
}
