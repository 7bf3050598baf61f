import type { TaskState } from "./snapshot";

/** By BOINC's number. Each ends the sentence "BOINC is paused …". */
const SUSPENSIONS = new Map([
  [1, "because the computer is on battery"],
  [2, "because the computer is in use"],
  [4, "because it was suspended by hand"],
  [8, "because of its time-of-day settings"],
  [16, "while it measures the CPU’s speed"],
  [32, "because it needs more disk space"],
  [128, "because nobody has used the computer lately"],
  [256, "for a moment after starting"],
  [512, "because a program that it gives way to is running"],
  [1024, "because other programs keep the CPU busy"],
  [2048, "because it has used up its data allowance"],
  [4096, "at the operating system’s request"],
  [4097, "because there is no Wi-Fi"],
  [4098, "until the battery has charged"],
  [4099, "until the battery has cooled"],
  [4100, "because its app is not open"],
  [4101, "while it sets up Podman"],
  [4102, "until the battery has charged"],
  [4103, "until the battery has cooled"],
]);

export function suspensionWords(reason: number): string {
  return SUSPENSIONS.get(reason) ?? `for a reason that this site does not know (number ${reason})`;
}

export const TASK_STATE_NAMES: Record<TaskState, string> = {
  running: "Running",
  ready: "Waiting to run",
  downloading: "Downloading",
  suspended: "Suspended by hand",
  gpuSuspended: "GPU work is paused",
  gpuMissing: "Its GPU is missing",
  needsMemory: "Waiting for memory",
  needsNetwork: "Waiting for the network",
  postponed: "Postponed",
  uploading: "Uploading",
  finished: "Ready to report",
};

/** By exit status. */
const FAILURES = new Map([
  [-185, "Could not start"],
  [-186, "Download failed"],
  [-187, "Upload failed"],
  [196, "Used too much disk space"],
  [197, "Ran for too long"],
  [198, "Used too much memory"],
  [200, "Not started by its deadline"],
  [201, "Its GPU is missing"],
  [205, "Ran out of memory"],
  [209, "Too far past its deadline"],
]);

export function failureWords(exitStatus: number): string {
  return FAILURES.get(exitStatus) ?? `Computation error${exitStatus ? ` ${exitStatus}` : ""}`;
}
