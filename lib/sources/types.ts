import type { Config } from "@/lib/core/config";
import type { Totals } from "@/lib/scoring/totals";

/** "stats" reads /user/{name}/stats and /bonus; "user" reads /user/{name}. Their totals may differ. */
export type StatsEndpoint = Config["STATS_ENDPOINT"];

export interface Credentials {
  foldingName: string;
  passkey: string;
}

export interface UpstreamFailure {
  kind: "not-found" | "throttled" | "unavailable" | "malformed";
  /** A whole sentence, free of passkeys and URLs. */
  message: string;
  /** A host answered 404. The kind is "not-found" only if all did. */
  someNotFound?: boolean;
}

/** Clients never throw: a failure is a value, and never a zero. */
export type Lookup<T> = { ok: true; value: T } | { ok: false; failure: UpstreamFailure };

export interface Patience {
  /** Gives up, queueing and retries included, when this aborts. */
  signal?: AbortSignal;
  /** Someone is watching: retry without the long pause. */
  urgent?: boolean;
  /** The answer can be done without: do not retry. */
  once?: boolean;
  /** Go ahead of the requests that a job has queued. */
  jumpQueue?: boolean;
  /** Told the time by the service's own clock, for each reply that gives it. */
  onServerTime?: (time: Date) => void;
}

export interface ReadOptions extends Patience {
  /** Ask twice and take the higher, since a first reply can be stale. */
  confirm?: boolean;
  /** If the points still equal these, do not ask for the WUs. */
  skipUnitsAt?: number;
}

export interface Reply {
  points: number;
  /** Null if they could not be read, or were not asked for. Of several counts, the lowest. */
  units: number | null;
  /** Every count, if there are several. */
  unitRows?: number[];
}

/** Without an endpoint, it is from "stats". */
export type StartingReply = Reply & Totals & { endpoint?: StatsEndpoint };

export interface PairedReply extends Reply {
  /** What the endpoint that is not in use said at the same moment. */
  other: Lookup<Reply>;
}

export interface StatsClient {
  readonly endpoint: StatsEndpoint;
  readTotals(credentials: Credentials, options?: ReadOptions): Promise<Lookup<Reply>>;
  /** The totals that all later ones are measured from. Where two replies differ, a third decides. */
  readStart(credentials: Credentials, patience: Patience): Promise<Lookup<StartingReply>>;
  readBoth(credentials: Credentials, patience: Patience): Promise<Lookup<PairedReply>>;
}

export interface LarsGpu {
  name: string;
  displayName: string;
  make: "AMD" | "INTEL" | "NVIDIA";
  averagePpd: number;
  samples: number | null;
  /** The row's own multiplier, if it carries a valid one. */
  handicap: number | null;
}

export interface LarsFeed {
  /** Never empty. Names are unique, ignoring case. */
  gpus: LarsGpu[];
  invalidRows: number;
  duplicateRows: number;
}

export interface LarsClient {
  readFeed(options?: Patience): Promise<Lookup<LarsFeed>>;
}

/** What a project is for, as plain text. A part that Folding@home does not give is empty. */
export interface ProjectText {
  cause: string;
  researcher: string;
  institution: string;
  /** The researcher's page, on http or https. */
  link: string;
  description: string;
  aboutResearcher: string;
}

export interface ProjectClient {
  /** Asks once. Null if Folding@home has no description of it. */
  read(id: number, patience: Patience): Promise<Lookup<ProjectText | null>>;
}
