import { readFileSync } from "node:fs";

/** Every server action in the build, as { name: { id, page } }. */
export function builtActions() {
  const { node } = JSON.parse(readFileSync(".next/server/server-reference-manifest.json", "utf8"));
  const entries = Object.entries(node).map(([id, { exportedName, workers }]) => {
    const page = Object.keys(workers)[0]
      .replace(/^app|\/page$/g, "")
      .replace(/\[(id|entrant)\]/g, "1");
    return [exportedName, { id, page }];
  });
  if (new Set(entries.map(([name]) => name)).size !== entries.length)
    throw new Error("Two server actions share a name.");
  return Object.fromEntries(entries);
}

/** Calls server actions as a browser would, and keeps their cookies. */
export class Caller {
  cookies = new Map();
  actions = builtActions();

  constructor(server) {
    this.server = server;
  }

  get headers() {
    return { cookie: [...this.cookies].map((pair) => pair.join("=")).join("; ") };
  }

  async open(pathname, init = {}) {
    const response = await this.server.get(pathname, {
      ...init,
      headers: { ...this.headers, ...init.headers },
    });
    for (const cookie of response.headers.getSetCookie())
      this.cookies.set(...cookie.split(";")[0].split(/=(.*)/, 2));
    return { status: response.status, headers: response.headers, text: await response.text() };
  }

  async act(name, fields = {}) {
    const { id, page } = this.actions[name];
    const body = new FormData();
    // React's encoding of the arguments (previous state, form).
    for (const [field, value] of Object.entries(fields)) body.set(`_1_${field}`, value);
    body.set("0", '[{},"$K1"]');
    const reply = await this.open(page, {
      method: "POST",
      body,
      headers: { "next-action": id, origin: this.server.url },
    });
    const error = /^\w+:\{"error":("(?:[^"\\]|\\.)*")/m.exec(reply.text)?.[1];
    return { ...reply, error: error && JSON.parse(error) };
  }

  async must(name, fields) {
    const reply = await this.act(name, fields);
    if (reply.error || reply.status >= 400)
      throw new Error(`${name} failed: ${reply.error ?? reply.status}`);
    return reply;
  }
}

export async function signedIn(server, action, fields) {
  const caller = new Caller(server);
  await caller.must(action, fields);
  return caller;
}

export const asAdmin = (server) =>
  signedIn(server, "signInWithAccount", { name: "admin", password: "admin-password" });
