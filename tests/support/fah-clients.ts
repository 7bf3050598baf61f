import { once } from "node:events";
import { createServer } from "node:net";
import { setImmediate as yieldTurn } from "node:timers/promises";
import { WebSocketServer } from "ws";

export function v8State({ user, passkey, now = new Date(), unit = {}, account = "" }) {
  return {
    info: {
      version: "8.5.6",
      hostname: "secret-host",
      mach_name: "secret-host",
      account,
      gpus: { "gpu:01": { description: "NVIDIA GeForce RTX 3060" } },
    },
    config: { user, team: 1, passkey },
    groups: { "": { config: { paused: false, cpus: 0, gpus: { "gpu:01": { enabled: true } } } } },
    units: [
      {
        id: "unit",
        group: "",
        cpus: 1,
        gpus: ["gpu:01"],
        state: "RUN",
        paused: false,
        wu_progress: 0.5,
        ppd: 2_400_000,
        eta: "2h 0m",
        assignment: {
          time: new Date(now.getTime() - 7_200_000).toISOString(),
          project: 18201,
          credit: 100_000,
          timeout: 86_400,
          deadline: 172_800,
        },
        wu: { run: 1, clone: 2, gen: 3 },
        ...unit,
      },
    ],
  };
}

/** A v8 client that sends each connection whatever `messages()` gives. */
export async function startV8Client(messages, port = 0) {
  const server = new WebSocketServer({ host: "127.0.0.1", port, path: "/api/websocket" });
  const client = { heard: [], connections: 0 };
  server.on("connection", (socket) => {
    client.connections += 1;
    socket.on("message", (data) => client.heard.push(String(data))).on("error", () => {});
    for (const message of messages())
      socket.send(typeof message === "string" ? message : JSON.stringify(message));
  });
  await once(server, "listening");
  const hangUp = () => server.clients.forEach((socket) => socket.terminate());
  return Object.assign(client, {
    port: server.address().port,
    hangUp,
    stop: () => (hangUp(), server.close()),
  });
}

export const pyon = (name, value) =>
  `\nPyON 1 ${name}\n${JSON.stringify(value, null, 1).replace(/\bfalse\b/g, "False")}\n---\n`;

/** A v7 client that answers commands from `replies`, in pieces of `cut()` bytes. */
export async function startV7Client(replies, { password, cut = () => Infinity } = {}) {
  const client = { heard: [] };
  const server = createServer({ noDelay: true }, (socket) => {
    socket
      .on("error", () => {})
      .write("\x1b[H\x1b[2JWelcome to the Folding@home Client command server.\n> ");
    let allowed = !password;
    let answering = Promise.resolve();
    async function answer(line) {
      client.heard.push(line);
      allowed ||= line === `auth ${password}`;
      if (!allowed) return socket.end("\nERROR: unknown command or variable\n");
      let rest = Buffer.from(`${replies[line.split(" ")[0]] ?? ""}\n> `);
      for (let size = cut(); rest.length > 0; rest = rest.subarray(size), size = cut()) {
        socket.write(rest.subarray(0, size));
        await yieldTurn();
      }
    }
    socket.on("data", (chunk) => {
      for (const line of String(chunk).trim().split("\n"))
        answering = answering.then(() => answer(line));
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  return Object.assign(client, { port: server.address().port, stop: () => server.close() });
}
