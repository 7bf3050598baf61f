import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { freePort } from "@/cli/runtime/ports";
import { xml } from "../support/boinc-client";
import { scratchFolder } from "../support/postgres";
import { until } from "../support/server";

export const PASSWORD = "pässword & more";
export const ACCOUNT_KEY = "a1".repeat(16);
const PLATFORM_APP = { app_name: "nap", version_num: 100 };

/** Unpacks the package and those that it lacks. Installing it would start a service. */
export function unpackBoinc() {
  const folder = scratchFolder();
  const run = (command, ...args) => execFileSync(command, args, { cwd: folder, stdio: "pipe" });
  const plan = run("apt-get", "install", "--simulate", "--no-install-recommends", "boinc-client");
  const lacking = [...String(plan).matchAll(/^Inst (\S+)/gm)].map(([, name]) => name);
  run("apt-get", "download", ...new Set(["boinc-client", ...lacking]));
  for (const file of readdirSync(folder)) run("dpkg", "-x", file, "root");
  const root = path.join(folder, "root");
  const libraries = readdirSync(root, { recursive: true }).filter((file) => /\.so\.\d/.test(file));
  const folders = new Set(libraries.map((file) => path.join(root, path.dirname(file))));
  return { bin: path.join(root, "usr/bin"), env: { LD_LIBRARY_PATH: [...folders].join(":") } };
}

/** A project as the client would have saved it, whose application sleeps until the client is gone. */
function projectFiles(url, tasks) {
  const name = url.replace("http://", "").replace(/\/$/, "").replace(/[:/]/g, "_");
  const script = "#!/bin/sh\nwhile kill -0 $PPID; do sleep 0.5; done\n";
  const state = [
    { project: { master_url: url, project_name: "Étoiles Ā", user_name: "Zo&#195;&#171;" } },
    { app: { name: "nap", user_friendly_name: "Napping" } },
    { file_info: { name: "nap", nbytes: script.length, status: 1, executable: true } },
    {
      app_version: {
        ...PLATFORM_APP,
        flops: 1e9,
        file_ref: { file_name: "nap", main_program: true },
      },
    },
    ...tasks.flatMap(({ name, hours, dueIn }) => [
      {
        workunit: {
          name,
          ...PLATFORM_APP,
          rsc_fpops_est: hours * 3.6e12,
          rsc_fpops_bound: 1e18,
          rsc_memory_bound: 1e6,
          rsc_disk_bound: 1e6,
        },
      },
      {
        result: {
          name: `${name}_0`,
          wu_name: name,
          version_num: 100,
          state: 2,
          report_deadline: Date.now() / 1000 + dueIn * 3600,
        },
      },
    ]),
  ];
  const gui_urls = { gui_url: { name: "You", url: `${url}home.php?a=1&key=${ACCOUNT_KEY}` } };
  return {
    [`account_${name}.xml`]: xml({
      account: { master_url: url, authenticator: ACCOUNT_KEY, gui_urls },
    }),
    [`projects/${name}/nap`]: script,
    "client_state.xml": `<client_state>\n${state.map(xml).join("")}</client_state>\n`,
  };
}

/** `site` is a loopback server. It is the project, and the proxy for anything else. */
export async function startBoinc({ bin, env }, site, tasks) {
  const folder = scratchFolder();
  const port = await freePort();
  const options = {
    // Otherwise a first start asks Google whether the network is up, even with --no_info_fetch.
    dont_contact_ref_site: 1,
    device_name: "secret-host",
    ncpus: 1,
    proxy_info: {
      use_http_proxy: true,
      http_server_name: "127.0.0.1",
      http_server_port: new URL(site).port,
    },
  };
  const preferences = { run_on_batteries: 1, run_if_user_active: 1, suspend_cpu_usage: 0 };
  const files = {
    "cc_config.xml": xml({ cc_config: { options } }),
    "global_prefs_override.xml": xml({ global_preferences: preferences }),
    "gui_rpc_auth.cfg": `${PASSWORD}\n`,
    ...(tasks && projectFiles(`${site}/`, tasks)),
  };
  const write = (name, text) => {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text, { mode: 0o700 });
  };
  for (const [name, text] of Object.entries(files)) write(name, text);

  const flags = "--no_info_fetch --no_gpus --skip_cpu_benchmarks --allow_multiple_clients";
  const args = [...flags.split(" "), "--dir", folder, "--gui_rpc_port", String(port)];
  const child = spawn(path.join(bin, "boinc"), args, { env: { PATH: process.env.PATH, ...env } });
  const ended = once(child, "exit");
  let log = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (log += text));
  /** Changes the client with BOINC's own tool. */
  const command = (...words) =>
    String(
      execFileSync(
        path.join(bin, "boinccmd"),
        ["--host", `127.0.0.1:${port}`, "--passwd", PASSWORD, ...words],
        { cwd: folder, env, stdio: "pipe" },
      ),
    );
  // Asked politely, it would wait a minute for an application that ignores it.
  const stop = () => (child.kill("SIGKILL"), ended);
  await until(() => {
    if (child.exitCode !== null) throw new Error(`BOINC ended: ${log}`);
    return log.includes("Initialization completed");
  }).catch(async (error) => {
    await stop();
    throw error;
  });
  return {
    port,
    folder,
    command,
    stop,
    log: () => log,
    prefer(more) {
      write("global_prefs_override.xml", xml({ global_preferences: { ...preferences, ...more } }));
      command("--read_global_prefs_override");
    },
  };
}
