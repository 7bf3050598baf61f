import { once } from "node:events";
import { readdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { readConfig, readMembers, readProjectList, readTeams } from "@/lib/sources/boinc/web-rpc";

const FOLDER = path.join(process.env.SAMPLES, "boinc/web-rpc-lgpl3");
const recorded = (file) => readFileSync(path.join(FOLDER, file), "latin1");

/** The address of a project that answers every request with this. */
async function serve(text) {
  const server = createServer((_, response) => response.end(text, "latin1"));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  return `http://127.0.0.1:${server.address().port}/`;
}

const CHECKS = {
  async "all_projects_list.xml"(text) {
    const projects = await readProjectList(await serve(text), {});
    expect(new Set(projects.map(({ url }) => url)).size).toBe(27);
    expect(projects).toContainEqual({ name: "Einstein@home", url: "https://einsteinathome.org/" });
    // Neither a platform's name nor an account manager is a project.
    expect(projects.filter(({ name }) => /x86|BAM|Science United/.test(name))).toEqual([]);
    await expect(readProjectList(await serve(text.slice(0, -20)), {})).rejects.toThrow("cut off");
  },
  async "get_project_config.xml"(text) {
    expect(await readConfig(await serve(text), {})).toEqual({
      name: "Differential test project",
      url: "http://project.test/diff/",
    });
  },
  async "php-fatal-error.txt"(text) {
    await expect(readMembers(await serve(text), 1, {})).rejects.toThrow("a web page in place");
  },
  async "show_user-unknown.xml"(text) {
    await expect(readTeams(await serve(text), [1], {})).rejects.toMatchObject({
      kind: "not-found",
    });
  },
  // The site never asks for one member, but a team's list is made of such records.
  async "show_user.xml"(text) {
    await expect(readMembers(await serve(text), 1, {})).rejects.toMatchObject({
      kind: "malformed",
    });
    const list = `${text.replace("<user>", "<users><user>")}</users>`;
    expect([...(await readMembers(await serve(list), 1, {}))]).toEqual([
      ["1", { name: "Test User", points: 0, units: null }],
    ]);
  },
};

test.each(readdirSync(FOLDER).filter((file) => file !== "LICENSE"))("a project's %s", (file) =>
  CHECKS[file](recorded(file)),
);
