import { and, eq, isNull, max, ne } from "drizzle-orm";
import type { Queryable } from "@/db/client";
import { hardware, multiplierHistory } from "@/db/schema/roster";
import { only } from "@/lib/core/collections";
import { mergeEdit } from "@/lib/core/edits";
import { keyAfterRenaming, nameKey } from "@/lib/core/fields";
import { fieldRefusal, found, parseInput, Refusal } from "@/lib/core/refusal";
import { listCategories } from "@/lib/league/categories/queries";
import { changeLeague } from "@/lib/league/labels";
import { nameAll, usersOf } from "@/lib/league/participants/roster";
import { hardwareAskedFor, requireNotPromised } from "@/lib/league/requests/store";
import { observeForChange } from "@/lib/ledger/readings";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, type Write } from "@/lib/platform/write";
import { fits } from "@/lib/scoring/hardware-kinds";
import { multiplierFor } from "@/lib/scoring/multiplier";
import { personIsWaiting } from "@/lib/sources/patience";
import { findHardware, findHardwareByName, hardwareColumns, type Hardware } from "./queries";
import { restartOutdatedStints } from "./restart-stints";
import { hardwareSchema, type HardwareInput } from "./schema";

async function checkName(db: Queryable, name: string, ownId?: number): Promise<void> {
  const rival = await findHardwareByName(db, name);
  if (rival && rival.id !== ownId) {
    throw fieldRefusal(
      "DUPLICATE",
      "name",
      `Hardware named “${rival.name}” already exists. Use that, or choose another name.`,
      [rival.id],
    );
  }
}

async function resolveMultiplier(db: Queryable, input: HardwareInput, ownId = 0): Promise<number> {
  if (input.multiplier !== null) return input.multiplier;
  const [best] = await db
    .select({ ppd: max(hardware.averagePpd) })
    .from(hardware)
    .where(and(eq(hardware.type, input.type), isNull(hardware.deletedAt), ne(hardware.id, ownId)));
  return multiplierFor(best?.ppd ?? input.averagePpd, input.averagePpd);
}

async function recordFigures(
  { tx, now }: Write,
  { id, multiplier, averagePpd }: Hardware,
): Promise<void> {
  await tx.insert(multiplierHistory).values({ hardwareId: id, at: now, multiplier, averagePpd });
}

export async function createHardware(app: App, actor: Actor, rawInput: unknown): Promise<Hardware> {
  requireAdmin(actor);
  const input = parseInput(hardwareSchema, rawInput);
  return changeLeague(app, actor, async (w) => {
    await checkName(w.tx, input.name);
    const multiplier = await resolveMultiplier(w.tx, input);
    const values = {
      ...input,
      nameKey: nameKey(input.name),
      multiplier,
      source: input.source ?? "manual",
    };
    const created = only(await w.tx.insert(hardware).values(values).returning(hardwareColumns));
    await recordFigures(w, created);
    w.audit({ action: "hardware.create", subject: created.name, after: created });
    return created;
  });
}

async function planEdit(
  db: Queryable,
  id: number,
  rawInput: unknown,
): Promise<{ before: Hardware; input: HardwareInput; multiplier: number }> {
  const before = found(await findHardware(db, id), "hardware");
  const input = parseInput(hardwareSchema, mergeEdit(rawInput, before));
  return { before, input, multiplier: await resolveMultiplier(db, input, id) };
}

export async function updateHardware(
  app: App,
  actor: Actor,
  id: number,
  rawInput: unknown,
): Promise<Hardware> {
  requireAdmin(actor);
  const expected = await planEdit(app.db, id, rawInput);
  const affected = (await usersOf(app.db, id)).filter(
    (user) => user.multiplier !== expected.multiplier,
  );
  const observations = await observeForChange(
    app,
    affected.map((user) => user.identityId),
    personIsWaiting(),
  );

  return changeLeague(app, actor, async (w) => {
    const { before, input, multiplier } = await planEdit(w.tx, id, rawInput);
    await checkName(w.tx, input.name, id);
    const users = await usersOf(w.tx, id);
    const unfit = (await listCategories(w.tx))
      .filter((category) => !fits(input, category))
      .map((category) => category.key);
    const stranded = users.filter((user) => unfit.includes(user.categoryKey));
    if (stranded.length > 0 && !fits(input, before)) {
      const field = input.make === before.make ? "type" : "make";
      throw fieldRefusal(
        "INVALID",
        field,
        `It would no longer fit the category of ${nameAll(stranded)}. Change their category or hardware first.`,
      );
    }
    const source = input.source ?? before.source;
    const values = {
      ...input,
      nameKey: keyAfterRenaming(before.name, input.name),
      multiplier,
      source,
      unlisted: before.unlisted && source === "lars",
    };
    const after = only(
      await w.tx.update(hardware).set(values).where(eq(hardware.id, id)).returning(hardwareColumns),
    );
    if (multiplier !== before.multiplier || after.averagePpd !== before.averagePpd)
      await recordFigures(w, after);
    await restartOutdatedStints(
      w,
      users.map((user) => user.identityId),
      observations,
    );
    w.audit({ action: "hardware.update", subject: after.name, before, after });
    return after;
  });
}

export async function deleteHardware(app: App, actor: Actor, id: number): Promise<void> {
  requireAdmin(actor);
  await changeLeague(app, actor, async ({ tx, now, audit }) => {
    const before = found(await findHardware(tx, id), "hardware");
    const users = await usersOf(tx, id);
    if (users.length > 0) {
      const relatedIds = users.map((user) => user.id);
      throw new Refusal(
        "IN_USE",
        `${before.displayName} is in use by ${nameAll(users)}. Give them other hardware first.`,
        {
          relatedIds,
        },
      );
    }
    await requireNotPromised(tx, before.displayName, (request) => hardwareAskedFor(request) === id);
    await tx.update(hardware).set({ deletedAt: now }).where(eq(hardware.id, id));
    audit({ action: "hardware.delete", subject: before.name, before });
  });
}
