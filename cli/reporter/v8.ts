import WebSocket from "ws";
import { systemClock } from "@/lib/core/clock";
import {
  CONNECT_TIMEOUT_MS,
  MAX_MESSAGE_BYTES,
  type ClientConnection,
  type ClientTarget,
} from "./client";
import { applyUpdate } from "./v8-update";
import { finishedV8Unit, viewOfV8 } from "./v8-view";
import { fields, list, type Fields } from "./values";

const DEFAULT_PORT = 7396;
/** The client pings after 15 s of silence. */
const SILENCE_LIMIT_MS = 45_000;

/** Only listens: nothing is ever sent to a v8 client. Resolves once it has sent its state. */
export function connectV8({
  host,
  port = DEFAULT_PORT,
  onFinished,
}: ClientTarget): Promise<ClientConnection & { state(): Fields }> {
  const address = host.includes(":") ? `[${host}]` : host;
  const socket = new WebSocket(`ws://${address}:${port}/api/websocket`, {
    maxPayload: MAX_MESSAGE_BYTES,
    perMessageDeflate: false,
  });
  const closed = new Promise((resolve) => socket.once("close", resolve));
  const close = (): void => socket.terminate();
  let watchdog = setTimeout(close, CONNECT_TIMEOUT_MS);
  let state: Fields = {};

  function noteResults(): void {
    for (const unit of list(state.units)) {
      const finished = finishedV8Unit(fields(unit), systemClock());
      if (finished) onFinished(finished);
    }
  }

  return new Promise((resolve, reject) => {
    socket.on("error", reject);
    socket.on("close", () => {
      clearTimeout(watchdog);
      reject(new Error("it sent no state"));
    });
    socket.on("message", (data) => {
      clearTimeout(watchdog);
      watchdog = setTimeout(close, SILENCE_LIMIT_MS);
      let message: unknown;
      try {
        message = JSON.parse(String(data));
      } catch {
        // After a lost update the state cannot be trusted; a new connection sends it whole.
        return close();
      }
      if (Array.isArray(message)) applyUpdate(state, message);
      else if (fields(message).info) {
        state = fields(message);
        resolve({ state: () => state, view: (now) => viewOfV8(state, now), closed, close });
      }
      noteResults();
    });
  });
}
