import { DAY_MS, floorTime, HOUR_MS, MINUTE_MS, shift } from "@/lib/core/time";
import type { FakeProject } from "@/lib/sources/boinc/fake";
import type { FakeUpstream } from "@/lib/sources/fake-upstream";
import { chance } from "./cast";

// Everything here is invented: the names are amino acids, and the projects do not exist.

export const DEMO_TEAM = 999_999;
export const BOINC_TEAM = 7;
const PROJECTS = ["Simulated Primes", "Simulated Stars"];

const ACIDS =
  "Alanine Arginine Asparagine Cysteine Glutamine Glycine Histidine Isoleucine Leucine Lysine Methionine Proline Serine Threonine Tryptophan Tyrosine Valine Ornithine Taurine Citrulline".split(
    " ",
  );
export const DONORS = ["", "_GPU", "_at_work"].flatMap((ending) =>
  ACIDS.map((name) => name + ending),
);
/** Some have another name at the projects, for the organiser to link. */
const CRUNCHERS = ACIDS.slice(0, 14).map((name, index) =>
  index % 4 === 1 ? `${name} (BOINC)` : name,
);

/** What someone earns in one hour. The same whenever it is asked, so a restarted demo carries on. */
function hourOf(name: string, where: string, hour: number, bestPpd: number): number {
  const ppd = bestPpd * (0.02 + chance(name, where) ** 3);
  const day = Math.floor(hour / 24);
  const isOff = chance(name, where, day) < 0.35 * chance(name, "lazy") ** 2;
  return isOff || chance(name, where, hour) > 0.45
    ? 0
    : (ppd / 11) * (0.6 + 0.8 * chance(name, day, "form"));
}

function projectOf(upstream: FakeUpstream, name: string): FakeProject {
  const project = upstream.boinc.project(name);
  project.teams.set(BOINC_TEAM, { name: "Simulated Crunchers", credit: 0 });
  CRUNCHERS.forEach((name, index) =>
    project.members.set(index + 1, {
      name,
      team: BOINC_TEAM,
      credit: 4e7 * chance(name, project.name),
    }),
  );
  return project;
}

/** Has the fake's donor file and projects follow the clock. Returns the projects. */
export function simulateSources(
  upstream: FakeUpstream,
  since: Date,
  clock: () => Date,
): FakeProject[] {
  const { donorFile } = upstream;
  const projects = PROJECTS.map((name) => projectOf(upstream, name));
  for (const name of DONORS)
    donorFile.set(DEMO_TEAM, name, { points: Math.round(2e9 * chance(name)), units: 2000 });
  let hour = Math.floor((since.getTime() - DAY_MS) / HOUR_MS);
  function catchUp(): void {
    const at = shift(floorTime(shift(clock(), -20 * MINUTE_MS), HOUR_MS), 20 * MINUTE_MS);
    for (; hour < Math.floor(at.getTime() / HOUR_MS); hour += 1) {
      for (const name of DONORS) {
        const points = Math.round(hourOf(name, "folding", hour, 22_000_000));
        if (points > 0) donorFile.earn(DEMO_TEAM, name, points);
      }
      for (const project of projects)
        CRUNCHERS.forEach((name, index) =>
          project.earn(index + 1, hourOf(name, project.name, hour, 900_000)),
        );
    }
    donorFile.publish(at);
  }
  for (const source of [donorFile, ...projects]) source.onRequest = catchUp;
  return projects;
}
