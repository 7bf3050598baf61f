import { isUtf8 } from "node:buffer";
import { Parser } from "htmlparser2";

const ROOT = "boinc_gui_rpc_reply";
const END_OF_MESSAGE = 0x03;
/** Enough for a queue of about 15,000 tasks. */
export const MAX_REPLY_BYTES = 32 * 1024 * 1024;
const MAX_ENTRIES = 50_000;
const MAX_DEPTH = 64;
const MAX_FIELD_LENGTH = 2000;

const words = (list: string): string[] => list.split(/\s+/);

/** The only fields that are kept, by the element that holds them. The rest is never stored. */
const FIELDS = {
  [ROOT]: words("nonce authorized unauthorized error"),
  client_state: words("core_client_major_version core_client_minor_version core_client_release"),
  global_preferences: words("max_ncpus_pct"),
  host_info: words("p_model p_ncpus os_name"),
  coproc_cuda: words("count name"),
  coproc_ati: words("count name"),
  coproc_intel_gpu: words("count name"),
  coproc_apple_gpu: words("count model"),
  cc_status: words("task_suspend_reason gpu_suspend_reason network_suspend_reason network_status"),
  project: words(`master_url project_name nrpc_failures master_fetch_failures suspended_via_gui
    dont_request_more_work download_backoff upload_backoff`),
  app: words("name user_friendly_name"),
  workunit: words("name app_name"),
  result: words(`name wu_name project_url state exit_status report_deadline completed_time
    estimated_cpu_time_remaining resources suspended_via_gui project_suspended_via_gui
    coproc_missing scheduler_wait network_wait`),
  old_result: words("project_url result_name app_name exit_status completed_time"),
};
/** These join their result's own. */
const ACTIVE_TASK_FIELDS = words(
  "active_task_state scheduler_state fraction_done too_large swap_too_large needs_shmem",
);
/** Elsewhere, as in `gui_urls`, a project can write any element that it likes. */
const LISTS = words(`${ROOT} client_state simple_gui_info projects results old_results coprocs`);

export type Kind = keyof typeof FIELDS;
/** A flag is a field with empty text. */
export type Values = Partial<Record<string, string>>;

export interface Entry {
  kind: Kind;
  values: Values;
}

interface OpenElement {
  name: string;
  /** Where its fields go, and which ones. */
  values?: Values;
  fields?: string[];
  /** So far, if it is a field itself. */
  text?: string;
}

const ENTITIES: Values = { amp: "&", lt: "<", gt: ">", quot: '"', apos: "'" };

/** BOINC escapes some names byte by byte, as in `Zo&#195;&#171;`, and sends others as they are. */
function decode(latin1: string): string {
  const unescaped = latin1.replace(/&(?:#(\d{1,3})|(amp|lt|gt|quot|apos));/g, (all, byte, name) =>
    byte && Number(byte) < 256 ? String.fromCharCode(Number(byte)) : (ENTITIES[name] ?? all),
  );
  const bytes = Buffer.from(unescaped, "latin1");
  return bytes.toString(isUtf8(bytes) ? "utf8" : "latin1").trim();
}

export function valuesOf(entries: Entry[], kind: Kind): Values[] {
  return entries.filter((entry) => entry.kind === kind).map((entry) => entry.values);
}

/** Reads one reply as it arrives, however it is cut. */
export class ReplyReader {
  private readonly entries: Entry[] = [];
  private readonly open: OpenElement[] = [];
  private bytesRead = 0;
  private isWhole = false;
  // Its own decoding would take the bytes 128 to 159 for Windows-1252.
  private readonly parser = new Parser(
    {
      onopentagname: (name) => this.enter(name),
      ontext: (text) => this.addText(text),
      onclosetag: () => this.leave(),
    },
    { xmlMode: true, decodeEntities: false },
  );

  /** Returns the entries in their order, the root first, once the reply has ended. */
  push(bytes: Buffer): Entry[] | undefined {
    const end = bytes.indexOf(END_OF_MESSAGE);
    if ((this.bytesRead += bytes.length) > MAX_REPLY_BYTES || this.entries.length > MAX_ENTRIES)
      throw new Error("its reply is too large");
    this.parser.write(bytes.toString("latin1", 0, end < 0 ? bytes.length : end));
    if (end < 0) return undefined;
    if (!this.isWhole) throw new Error("its reply is not a whole one of BOINC's");
    return this.entries;
  }

  private enter(name: string): void {
    const parent = this.open.at(-1);
    if (parent ? this.open.length >= MAX_DEPTH : name !== ROOT)
      throw new Error("its reply is not one of BOINC's");
    if (parent?.fields?.includes(name)) this.open.push({ name, text: "" });
    else if (name === "active_task" && parent?.name === "result")
      this.open.push({ name, values: parent.values, fields: ACTIVE_TASK_FIELDS });
    else if (Object.hasOwn(FIELDS, name) && (!parent || LISTS.includes(parent.name))) {
      const entry = { kind: name as Kind, values: {} };
      this.entries.push(entry);
      this.open.push({ name, values: entry.values, fields: FIELDS[entry.kind] });
    } else this.open.push({ name });
  }

  private addText(text: string): void {
    const element = this.open.at(-1);
    if (element?.text !== undefined)
      element.text = (element.text + text).slice(0, MAX_FIELD_LENGTH);
  }

  private leave(): void {
    const element = this.open.pop();
    const values = this.open.at(-1)?.values;
    if (values && element?.text !== undefined) values[element.name] = decode(element.text);
    this.isWhole = this.open.length === 0;
  }
}
