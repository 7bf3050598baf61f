import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:http";
import { scratchFolder } from "../support/postgres";
import { SECRET, sign } from "../support/inngest";
import { until } from "../support/server";

const EVENT_KEY = "event-key";

async function listen(handle) {
  const server = createServer(handle);
  await once(server.listen(0, "127.0.0.1"), "listening");
  return server;
}

export async function freePorts(count) {
  const servers = await Promise.all(Array.from({ length: count }, () => listen()));
  const ports = servers.map((server) => String(server.address().port));
  await Promise.all(servers.map((server) => once(server.close(), "close")));
  return ports;
}

/**
 * `inngest start`, which checks keys and signatures, and looks for no apps by itself. The site
 * reaches it through a relay, which records what is sent, shortens delays to a tenth, and can
 * make the hourly cron come every minute. Inngest opens its three Connect ports on every
 * interface, whatever `--host` says.
 */
export class RealInngest {
  folder = scratchFolder();
  output = "";
  sent = [];
  everyMinute = false;

  static async create(siteUrl) {
    const inngest = new RealInngest();
    inngest.endpoint = `${siteUrl}/api/inngest`;
    inngest.ports = await freePorts(4);
    inngest.url = `http://127.0.0.1:${inngest.ports[0]}`;
    inngest.relay = await listen((request, response) =>
      inngest.passOn(request, response).catch(() => response.writeHead(502).end()),
    );
    inngest.env = {
      INNGEST_SIGNING_KEY: SECRET,
      INNGEST_EVENT_KEY: EVENT_KEY,
      INNGEST_BASE_URL: `http://127.0.0.1:${inngest.relay.address().port}`,
    };
    return inngest;
  }

  async passOn(request, response) {
    const text = Buffer.concat(await request.toArray()).toString();
    const { host, connection, "content-length": length, ...headers } = request.headers;
    const body = text
      .replace("55 * * * *", (cron) => (this.everyMinute ? "* * * * *" : cron))
      .replace(/(?<="ts":)\d+/g, (time) => Date.now() + Math.round((time - Date.now()) / 10));
    const reply = await fetch(this.url + request.url, {
      method: request.method,
      headers,
      body: body || undefined,
    });
    this.sent.push({ path: request.url, text, status: reply.status });
    response.writeHead(reply.status, { "content-type": "application/json" });
    response.end(await reply.text());
  }

  async start() {
    const [port, gateway, gatewayGrpc, executorGrpc] = this.ports;
    const flags = {
      host: "127.0.0.1",
      port,
      "connect-gateway-port": gateway,
      "connect-gateway-grpc-port": gatewayGrpc,
      "connect-executor-grpc-port": executorGrpc,
      "signing-key": SECRET,
      "event-key": EVENT_KEY,
      "sdk-url": this.endpoint,
      "sqlite-dir": this.folder,
      "poll-interval": 1,
      "retry-interval": 2,
    };
    const args = Object.entries(flags).map(([name, value]) => `--${name}=${value}`);
    const child = spawn(process.env.TEST_INNGEST, ["start", "--no-ui", ...args], {
      cwd: this.folder,
      // No telemetry and no check for updates.
      env: { HOME: this.folder, TZ: process.env.TZ, DO_NOT_TRACK: "1" },
    });
    for (const stream of [child.stdout, child.stderr])
      stream.on("data", (text) => (this.output += text));
    Object.assign(this, { child, ended: once(child, "close") });
    await until(async () => {
      if (child.exitCode !== null) throw new Error(`Inngest ended: ${this.output}`);
      return (await fetch(`${this.url}/health`).catch(() => undefined))?.ok;
    });
  }

  async stop(signal) {
    this.child?.kill(signal);
    await this.ended;
  }

  async close() {
    await this.stop("SIGKILL");
    this.relay.close().closeAllConnections();
  }

  /** Has the site register again. */
  sync() {
    const body = JSON.stringify({ url: this.endpoint });
    const headers = { "content-type": "application/json", "x-inngest-signature": sign(body) };
    return fetch(this.endpoint, { method: "PUT", body, headers });
  }

  /** Runs `dispatch`, as the cron would. */
  dispatch() {
    const body = JSON.stringify({ name: "league/work.requested", data: {} });
    return fetch(`${this.url}/e/${EVENT_KEY}`, { method: "POST", body });
  }
}
