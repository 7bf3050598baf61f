import { PlayedEvent } from "./events";

export const OWLS = 7;

/** A fake project with one team. Its members get the ids from 1, and years of credit. */
export function startProject(league, name, ...members) {
  const project = league.upstream.boinc.project(name);
  project.teams.set(OWLS, { name: "Night Owls", credit: 9e9 });
  members.forEach((name, index) =>
    project.members.set(index + 1, { name, team: OWLS, credit: 2_000_000_000.25 }),
  );
  return project;
}

export function boincEvent(league, { url }, fields = {}) {
  return PlayedEvent.create(league, { kind: "boinc", url, team: String(OWLS), ...fields });
}

/** Grants credit by user id, and runs the jobs at a time in March 2031, such as "11T00:55". */
export function creditAt(league, project, time, gains = {}) {
  for (const [id, credit] of Object.entries(gains)) project.earn(Number(id), credit);
  return league.tickAt(`2031-03-${time}:00Z`);
}
