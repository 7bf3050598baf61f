import { createHash } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:net";
import { setImmediate as yieldTurn } from "node:timers/promises";
import { ReplyReader } from "@/cli/reporter/boinc/reply";
import { viewOfBoinc } from "@/cli/reporter/boinc/view";
import { toSnapshot } from "@/cli/reporter/report";

const PROJECT_URL = "https://secret-project.example/";
const NONCE = "1586722353.123450";

/** Elements from an object. `true` is a flag, a list repeats, and nothing is escaped. */
export function xml(values) {
  return Object.entries(values)
    .flatMap(([name, value]) =>
      [value ?? []].flat().map((item) => {
        if (item === true) return `<${name}/>\n`;
        return `<${name}>${typeof item === "object" ? `\n${xml(item)}` : item}</${name}>\n`;
      }),
    )
    .join("");
}

export const framed = (body) =>
  Buffer.from(`<boinc_gui_rpc_reply>\n${body}</boinc_gui_rpc_reply>\n\x03`);

export const RUNNING = {
  active_task: { active_task_state: 1, scheduler_state: 2, fraction_done: 0.25 },
};
export const ON_GPU = { resources: "0.9 CPUs + 1 NVIDIA GPU" };

/** By request. Every private value holds "secret". A task has an hour of work and `dueIn` hours. */
export function boincReplies({
  now = new Date(),
  tasks = [RUNNING],
  projects = [{}],
  status = {},
  host = {},
  app = "Sky survey",
  old = [],
} = {}) {
  const hoursAhead = (hours) => now.getTime() / 1000 + hours * 3600;
  const project = projects.map((overrides) => ({
    master_url: PROJECT_URL,
    project_name: "Stars & Dust",
    user_name: "secret Zo&#195;&#171;",
    email_hash: "secret-hash",
    cross_project_id: "secret-id",
    gui_urls: { gui_url: { name: "secret", url: `${PROJECT_URL}?a=1&auth=secret-key` } },
    project_dir: "/home/secret",
    ...overrides,
  }));
  const state = {
    host_info: {
      domain_name: "secret-host",
      ip_addr: "secret-address",
      p_ncpus: 2,
      p_model: "Example CPU [Family 6 Model 1]",
      os_name: "Linux Debian",
      coprocs: { coproc_cuda: { count: 1, name: "GeForce RTX 4090" } },
      ...host,
    },
    project,
    app: { name: "sky", user_friendly_name: app },
    workunit: tasks.map((_, index) => ({
      name: `unit_${index}`,
      app_name: "sky",
      command_line: "--key secret < in && out",
      file_ref: [1, 2, 3].map((file) => ({ file_name: `secret_${index}_${file}`.repeat(8) })),
    })),
    result: tasks.map(({ dueIn = 48, ...overrides }, index) => ({
      name: `unit_${index}_0`,
      wu_name: `unit_${index}`,
      project_url: project.at(-1).master_url,
      final_cpu_time: "0.000000",
      exit_status: 0,
      state: 2,
      report_deadline: hoursAhead(dueIn),
      estimated_cpu_time_remaining: 3600,
      ...overrides,
    })),
    core_client_major_version: 8,
    core_client_minor_version: 2,
    core_client_release: 4,
  };
  const old_result = old.map(({ name, status, hoursAgo = 0.5 }) => ({
    project_url: PROJECT_URL,
    result_name: name,
    app_name: "sky",
    exit_status: status,
    completed_time: hoursAhead(-hoursAgo),
  }));
  return {
    get_cc_status: xml({ cc_status: { network_status: 2, task_suspend_reason: 0, ...status } }),
    get_state: xml({ client_state: state }),
    get_old_results: xml({ old_results: { old_result } }),
  };
}

export function boincEntries(options) {
  return Object.values(boincReplies(options)).flatMap((body) =>
    new ReplyReader().push(framed(body)),
  );
}

/** What the reporter would send about such a client. */
export function boincSnapshot({ now = new Date(), ...options } = {}) {
  return toSnapshot(viewOfBoinc(boincEntries({ now, ...options }), now).view, [], "rig_x");
}

/** With a `password`, it treats the caller as another computer. `cut` splits each reply. */
export async function startBoincClient(replies, { password, cut = (bytes) => [bytes] } = {}) {
  const client = { heard: [], replies };
  const sockets = new Set();
  const server = createServer({ noDelay: true }, (socket) => {
    let isSignedIn = !password;
    let pending = "";
    sockets.add(socket.on("error", () => {}));
    function answer(name, request) {
      if (name === "auth1") return xml({ nonce: NONCE });
      if (name === "auth2")
        isSignedIn = request.includes(
          createHash("md5")
            .update(NONCE + password)
            .digest("hex"),
        );
      if (!isSignedIn) return "<unauthorized/>\n";
      if (name === "auth2") return "<authorized/>\n";
      return client.replies[name] ?? xml({ error: "unrecognized op" });
    }
    socket.on("data", async (bytes) => {
      if (!(pending += bytes).endsWith("\x03")) return;
      const [request, name] = /^<boinc_gui_rpc_request>\s*<(\w+)[^]*/.exec(pending);
      pending = "";
      client.heard.push(name);
      for (const part of cut(framed(answer(name, request)))) {
        socket.write(part);
        await yieldTurn();
      }
      if (name === "auth2" && !isSignedIn) socket.end();
    });
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const hangUp = () => sockets.forEach((socket) => socket.destroy());
  return Object.assign(client, {
    port: server.address().port,
    hangUp,
    stop: () => (hangUp(), server.close()),
  });
}
