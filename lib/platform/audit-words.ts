import { capitalised } from "@/lib/core/format";
import { MAKE_NAMES } from "@/lib/scoring/hardware-kinds";

// The audit trail stores codes, and pages show these words. What is not listed is spelled out from
// its code, so a new action or field reads well enough until it is given words of its own.

const ACTIONS: Record<string, string> = {
  "account.password": "Password changed",
  "backlog.decide": "Late points decided",
  "backlog.undo": "Decision on late points undone",
  "backup.decline": "Started afresh",
  "claim.decide": "Second sign-up settled",
  "clock.rewind": "Wrong clock repaired",
  "draw.annul": "Prize draw annulled",
  "draw.publish": "List for a prize draw published",
  "draw.seed": "Prizes drawn",
  "drop.decide": "Fallen total decided",
  "drop.undo": "Decision on a fallen total undone",
  "entrant.correction": "Entrant’s score corrected",
  "entrant.disqualification": "Entrant disqualified",
  "entrant.erase": "Entrant’s name erased",
  "entrant.reinstatement": "Entrant reinstated",
  "hardware.link": "Hardware linked to its new name",
  "hold.decide": "Held gain decided",
  "hold.undo": "Decision on a held gain undone",
  "job.request": "Job started by hand",
  "key.download": "Encryption key downloaded",
  "key.rotate": "Encryption key replaced",
  "request.completed": "Request applied",
  "request.create": "Request made",
  "request.deferred": "Request approved for next month",
  "request.failed": "Request could not be applied",
  "return.decide": "Returned points decided",
  "return.undo": "Decision on returned points undone",
  "series.link": "Names linked",
  "series.unlink": "Names parted",
  "site.import": "League imported",
  "standings.reset": "Standings restarted",
  "surge.decide": "Unusual pace decided",
  "surge.undo": "Decision on an unusual pace undone",
};

const VERBS: Record<string, string> = {
  adjust: "adjusted",
  create: "added",
  delete: "deleted",
  dismiss: "dismissed",
  download: "downloaded",
  import: "imported",
  move: "moved",
  retire: "retired",
  revoke: "revoked",
  store: "stored",
  undo: "undone",
  update: "changed",
};

export const FIELDS: Record<string, string> = {
  allowAnyFoldingName: "Allow any Folding name",
  applicationsOpen: "Accept applications",
  averagePpd: "Average PPD",
  choice: "Decision",
  contactEmail: "Contact e-mail",
  credentials: "Name or passkey",
  enabled: "Messages sent",
  fields: "Asked for",
  holdMinimumPoints: "Never hold a gain up to",
  holdPpdFactor: "Nor one up to this many times the PPD",
  hooks: "Webhooks",
  immediate: "At once",
  isPublic: "Public",
  lars: "LARS",
  lost: "Webhook lost",
  minDays: "Minimum active days",
  minPoints: "Minimum points",
  minUnits: "Minimum WUs",
  multiplied: "Multiplied points",
  points: "Raw points",
  replaced: "Webhook replaced",
  rootUrl: "Site address",
  samples: "WUs averaged",
  slots: "Slots per team",
  sql: "SQL",
  units: "WUs",
};

/** By field, for those that hold codes. The rest hold what people wrote, which stays as it is. */
export const VALUES: Record<string, Record<string, string>> = {
  choice: {
    reanchor: "Count from the lower total",
    "take-back": "Also take the points back",
    dismiss: "Leave it",
    count: "They were earned",
    "count-late": "Count it when it appeared",
  },
  enabled: {
    opened: "Month opened",
    daily: "Daily standings",
    lead: "Lead change",
    result: "Final result",
    idle: "Participant idle",
    request: "New request",
    hold: "Points that need a decision",
    upstream: "Folding@home is failing",
    rig: "Rig warnings",
    events: "Events",
  },
  fields: { hardwareId: "Hardware", teamId: "Team", categoryKey: "Category" },
  kind: { close: "Close of the month", folding: "Folding@home", boinc: "BOINC" },
  make: MAKE_NAMES,
  role: { "read-only": "Read-only" },
  source: { lars: "LARS" },
  state: { open: "Waiting", deferred: "Approved for next month", completed: "Applied" },
};

/** "liveStatsLink" and "LIVE_STATS_LINK" both give "Live stats link". */
export function spellOut(code: string): string {
  const words = code.replace(/([a-z])([A-Z])/g, "$1 $2").replace(/[._-]/g, " ");
  return capitalised(words.toLowerCase());
}

export function actionWords(action: string): string {
  const [noun = "", verb = ""] = action.split(".");
  return ACTIONS[action] ?? spellOut(`${noun} ${VERBS[verb] ?? verb}`);
}

export function fieldWords(field: string): string {
  return FIELDS[field] ?? spellOut(field);
}
