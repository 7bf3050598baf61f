import { createHash } from "node:crypto";
import { connect, type Socket } from "node:net";
import { describeError } from "@/lib/core/logging/describe-error";
import {
  CONNECT_TIMEOUT_MS,
  PasswordRefused,
  type ClientConnection,
  type ClientTarget,
  type ClientView,
} from "../client";
import type { EndedTask } from "./ended";
import { ReplyReader, type Entry } from "./reply";
import { viewOfBoinc } from "./view";

const DEFAULT_PORT = 31416;
/** The client answers between its other duties, and a long queue takes it a while. */
const REPLY_TIMEOUT_MS = 30_000;
const HUNG_UP = "it hung up. If it is on another computer, its remote_hosts.cfg must name this one";
const WHERE_THE_PASSWORD_IS =
  "Name its gui_rpc_auth.cfg with --password-file, or put that file's first line in BOINC_PASSWORD.";

/** One at a time: the client drops a request that arrives with another. */
function ask(socket: Socket, request: string, timeoutMs: number): Promise<Entry[]> {
  const reader = new ReplyReader();
  return new Promise((resolve, reject) => {
    function settle(outcome: Entry[] | Error): void {
      clearTimeout(timer);
      socket.off("data", onData).off("error", onError).off("close", onClose);
      if (outcome instanceof Error) reject(outcome);
      else resolve(outcome);
    }
    function onData(bytes: Buffer): void {
      try {
        const entries = reader.push(bytes);
        if (entries) settle(entries);
      } catch (error) {
        settle(error as Error);
      }
    }
    const onClose = (): void => settle(new Error(HUNG_UP));
    const onError = (error: NodeJS.ErrnoException): void =>
      error.code === "ECONNRESET" || error.code === "EPIPE" ? onClose() : settle(error);
    const timer = setTimeout(() => settle(new Error("it did not answer in time")), timeoutMs);
    if (socket.destroyed) return onClose();
    socket.on("data", onData).on("error", onError).on("close", onClose);
    socket.write(`<boinc_gui_rpc_request>\n${request}\n</boinc_gui_rpc_request>\n\x03`);
  });
}

async function signIn(socket: Socket, password: string): Promise<void> {
  const [challenge] = await ask(socket, "<auth1/>", CONNECT_TIMEOUT_MS);
  const hash = createHash("md5").update(`${challenge?.values.nonce}${password}`).digest("hex");
  const answer = `<auth2>\n<nonce_hash>${hash}</nonce_hash>\n</auth2>`;
  const [verdict] = await ask(socket, answer, CONNECT_TIMEOUT_MS);
  if (verdict?.values.authorized === undefined)
    throw new PasswordRefused(`The BOINC client refused the password. ${WHERE_THE_PASSWORD_IS}`);
}

/** Besides the sign-in, these are all that is ever sent, and they only read. */
async function read(
  socket: Socket,
  what: "cc_status" | "state" | "old_results",
  timeoutMs = REPLY_TIMEOUT_MS,
): Promise<Entry[]> {
  const entries = await ask(socket, `<get_${what}/>`, timeoutMs);
  const { unauthorized, error } = entries[0]?.values ?? {};
  // The rest is worth showing even from a client that will not list these.
  if (what === "old_results") return entries;
  if (unauthorized !== undefined)
    throw new PasswordRefused(`The BOINC client needs its password. ${WHERE_THE_PASSWORD_IS}`);
  if (error !== undefined) throw new Error(`it refused get_${what}`);
  return entries;
}

/** Resolves once the client has shown that it can be read. Each view asks it afresh. */
export async function connectBoinc({
  host,
  port = DEFAULT_PORT,
  password,
}: Omit<ClientTarget, "onFinished">): Promise<ClientConnection> {
  const socket = connect({ host, port }).on("error", () => {});
  const closed = new Promise((resolve) => socket.once("close", resolve));
  const close = (): void => void socket.destroy();
  let ended: EndedTask[] = [];

  function fail(error: unknown): never {
    close();
    if (error instanceof PasswordRefused) throw error;
    const place = `${host}, port ${port}`;
    throw new Error(
      (error as NodeJS.ErrnoException).code === "ECONNREFUSED"
        ? `No BOINC client is running on ${place}. Start BOINC, or check --host and --port.`
        : `The BOINC client on ${place} cannot be read: ${describeError(error)}.`,
    );
  }

  async function view(now: Date): Promise<ClientView> {
    const entries: Entry[][] = [];
    for (const what of ["cc_status", "state", "old_results"] as const)
      entries.push(await read(socket, what).catch(fail));
    const seen = viewOfBoinc(entries.flat(), now, ended);
    ended = seen.ended;
    return seen.view;
  }

  if (password) await signIn(socket, password).catch(fail);
  await read(socket, "cc_status", CONNECT_TIMEOUT_MS).catch(fail);
  return { view, closed, close };
}
