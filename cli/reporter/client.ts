import type { FinishedUnit, Slot, Snapshot, Upload } from "@/lib/rigs/snapshot";

/** Still has the clear passkey, so it must not leave the machine. */
export type LocalSlot = Omit<Slot, "passkeyProof"> & { passkey: string | null };

export interface ClientView {
  client: Snapshot["client"];
  slots: LocalSlot[];
  uploads: Upload[];
  boinc?: Snapshot["boinc"];
}

export interface ClientTarget {
  host: string;
  port?: number;
  password?: string;
  onFinished(unit: FinishedUnit): void;
}

export interface ClientConnection {
  view(now: Date): ClientView | Promise<ClientView>;
  closed: Promise<unknown>;
  close(): void;
}

/** Trying again would not help. */
export class PasswordRefused extends Error {}

export const CONNECT_TIMEOUT_MS = 5000;
export const MAX_MESSAGE_BYTES = 4 * 1024 * 1024;
