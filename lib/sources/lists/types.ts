import type { Lookup, Patience } from "@/lib/sources/types";

// A list is many lifetime totals as of one time. Events know their sources by these types alone.

export const LIST_KINDS = ["folding", "boinc"] as const;
export type ListKind = (typeof LIST_KINDS)[number];

/** The members of one team, or some whole teams. */
export interface ListAddress {
  kind: ListKind;
  /** The project's address, where the kind has several. */
  url: string;
  of: "members" | "teams";
  teams: number[];
}

export interface ListRow {
  points: number;
  units: number | null;
  /** If it differs from the row's key. */
  name?: string;
}

/** By key: a Folding name, or an id. */
export type Rows = Map<string, ListRow>;

/** What a client wants back the next time that it reads the same feed. Plain JSON. */
export type Memo = Record<string, unknown>;

export interface FeedRequest {
  lists: ListAddress[];
  memo: Memo;
  now: Date;
  /** A reply from this time or before is no news. */
  after: Date | null;
  /** Also take the SHA-256 of the whole reply. */
  digest: boolean;
  /** Called once a long reply is known to be new, so that the caller can get ready meanwhile. */
  onNews?(): void;
  patience: Patience;
}

export interface Snapshot {
  at: Date;
  /** For each of the lists. Null for one that is over the limit. */
  rows: (Rows | null)[];
  digest?: string;
  /** The reply before this one must have been incomplete, so a new row is no newcomer. */
  followsShort?: boolean;
}

export interface FeedReply {
  /** Null if there is nothing newer. */
  outcome: Lookup<Snapshot | null>;
  memo: Memo;
  /** The service wants no request for this long. */
  quietMs?: number;
}

/** What a list is called, as far as its service says. */
export interface ListLabel {
  /** Where it turned out to be. */
  url: string;
  project: string;
  /** By team. */
  teams: Record<number, string>;
}

export interface Project {
  name: string;
  url: string;
}

export interface Team {
  id: number;
  name: string;
  credit: number;
}

export interface ListClient {
  /** Lists with the same feed come in one reply. */
  feedOf(list: ListAddress): string;
  read(request: FeedRequest): Promise<FeedReply>;
  /** Fails only if the service says that there is no such list. */
  label(list: ListAddress, patience: Patience): Promise<Lookup<ListLabel>>;
  /** Which of these keys belong to accounts that have been deleted, if the service says. */
  erased?(list: ListAddress, keys: string[], patience: Patience): Promise<string[]>;
  /** For a kind that has projects. */
  projectUrl?(typed: string): string | undefined;
  listProjects?(patience: Patience): Promise<Lookup<Project[]>>;
  /** By a part of their name, the most active first. */
  findTeams?(url: string, name: string, patience: Patience): Promise<Lookup<Team[]>>;
}

export const MOST_NAMES = 250_000;
