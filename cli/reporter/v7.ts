import { connect } from "node:net";
import { systemClock } from "@/lib/core/clock";
import { CONNECT_TIMEOUT_MS, type ClientConnection, type ClientTarget } from "./client";
import { PyonReader } from "./pyon";
import { finishedV7Units, viewOfV7, type V7State } from "./v7-view";

const DEFAULT_PORT = 36330;
const ASK_EVERY_MS = 10_000;
const SILENCE_LIMIT_MS = 45_000;
/** How long the options may trail the other two replies before we go on without them. */
const OPTIONS_PATIENCE_MS = 500;
/** Without "=", `options` only reads. */
const QUESTIONS = "options user passkey\nslot-info\nqueue-info\n";

/** Resolves once the client has listed its slots and units. */
export function connectV7({
  host,
  port = DEFAULT_PORT,
  password,
  onFinished,
}: ClientTarget): Promise<ClientConnection> {
  const socket = connect({ host, port }).setEncoding("utf8");
  const closed = new Promise((resolve) => socket.once("close", resolve));
  const close = (): void => void socket.destroy();
  const reader = new PyonReader();
  const state: V7State = {};
  let watchdog = setTimeout(close, CONNECT_TIMEOUT_MS);
  const asking = setInterval(() => socket.write(QUESTIONS), ASK_EVERY_MS);
  if (password)
    socket.write(`auth ${/^[\w.-]+$/.test(password) ? password : JSON.stringify(password)}\n`);
  socket.write(QUESTIONS);

  return new Promise((resolve, reject) => {
    const ready = (): void => resolve({ view: () => viewOfV7(state), closed, close });
    socket.on("error", reject);
    socket.on("close", () => {
      clearTimeout(watchdog);
      clearInterval(asking);
      if (state.units && state.slots) ready();
      else reject(new Error("it did not answer; if it has a password, set FAH_PASSWORD"));
    });
    socket.on("data", (text: string) => {
      for (const { name, value } of reader.push(text)) {
        if (name !== "units" && name !== "slots" && name !== "options") continue;
        if (name === "units")
          finishedV7Units(state.units, value, systemClock()).forEach(onFinished);
        state[name] = value;
        if (!state.units || !state.slots) continue;
        clearTimeout(watchdog);
        watchdog = setTimeout(close, SILENCE_LIMIT_MS);
        setTimeout(ready, state.options ? 0 : OPTIONS_PATIENCE_MS);
      }
    });
  });
}
