import { randomUUID } from "node:crypto";
import { AS_TYPED } from "@/lib/events/entrants/as-typed";
import { findEntrant } from "@/lib/events/entrants/find";
import { rule } from "@/lib/events/entrants/rulings";
import { signUpSelf } from "@/lib/events/entrants/sign-up";
import { findEvent } from "@/lib/events/event";
import { createEvent } from "@/lib/events/planning/create";
import { loadStandings } from "@/lib/events/standings";
import { listInbox, takeInboxAction } from "@/lib/review/inbox";
import { ADMIN } from "./league";

export const TEAM = 4242;
export const HOUR = 3_600_000;

/** An event on a league's site, and short ways to play it. By default it runs from 11 to 14 March 2031. */
export class PlayedEvent {
  static async create(league, fields = {}) {
    const { id } = await createEvent(league.app, ADMIN, {
      name: "Spring Fold",
      startsAt: "2031-03-11T00:00:00Z",
      endsAt: "2031-03-14T00:00:00Z",
      team: String(TEAM),
      entry: "everyone",
      ...fields,
    });
    return Object.assign(new PlayedEvent(), { id, league, file: league.upstream.donorFile });
  }

  /** Gives names a lifetime total for the team. */
  donors(...names) {
    for (const name of names) this.file.set(TEAM, name, { points: 900_000_000, units: 4000 });
  }

  earn(name, points, units = 1) {
    this.file.earn(TEAM, name, points, units);
  }

  /** Publishes a file of that time with these gains, each of one WU, and runs the jobs five minutes later. */
  async fileAt(time, gains = {}, moreRows = "") {
    for (const [name, points] of Object.entries(gains)) this.earn(name, points);
    const at = new Date(typeof time === "string" ? `2031-03-${time}Z` : time);
    const file = this.file.publish(at, moreRows);
    await this.league.tickAt(at.getTime() + 5 * 60_000);
    return file;
  }

  /** The next hour's. */
  nextFile(gains, moreRows) {
    return this.fileAt(this.league.now.getTime() + HOUR - 5 * 60_000, gains, moreRows);
  }

  load() {
    return findEvent(this.league.app.db, this.id);
  }

  async rows(selection = {}) {
    return (
      await loadStandings(this.league.app.db, await this.load(), { limit: 100_000, ...selection })
    ).rows;
  }

  /** Points by name. */
  async scores() {
    return Object.fromEntries((await this.rows()).map(({ name, points }) => [name, points]));
  }

  async entered(name) {
    const rows = await this.league.rows(
      `select id, name from entrants where event_id = ${this.id}`,
    );
    return findEntrant(this.league.app.db, rows.find((row) => row.name === name).id);
  }

  /** From an address of its own, and keeping the name as it is typed. */
  signUp(name, more = {}) {
    return signUpSelf(this.league.app, randomUUID(), this.id, { name, intent: AS_TYPED, ...more });
  }

  async rule(name, kind, more = {}) {
    const { entrant } = await this.entered(name);
    await rule(this.league.app, ADMIN, entrant.id, {
      kind,
      reason: "A test",
      requestKey: randomUUID(),
      ...more,
    });
  }

  async inbox() {
    return (await listInbox(this.league.app)).filter(({ eventId }) => eventId === this.id);
  }

  /** Answers the first item of a kind, and returns its id. */
  async decide(kind, action) {
    const { id } = (await this.inbox()).find((item) => item.kind === kind);
    await takeInboxAction(this.league.app, ADMIN, id, action, {});
    return id;
  }
}
