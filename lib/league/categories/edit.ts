import { eq } from "drizzle-orm";
import { z } from "zod";
import { stints } from "@/db/schema/ledger";
import { categories } from "@/db/schema/roster";
import { groupBy } from "@/lib/core/collections";
import { mergeEdit } from "@/lib/core/edits";
import { findByName, optional, requiredText, wholeNumber } from "@/lib/core/fields";
import { fieldRefusal, found, parseInput, Refusal } from "@/lib/core/refusal";
import { typeField } from "@/lib/league/hardware/schema";
import { changeLeague } from "@/lib/league/labels";
import { listRoster, nameAll } from "@/lib/league/participants/roster";
import { asksForSlot, requireNotPromised } from "@/lib/league/requests/store";
import type { Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { readStored, store } from "@/lib/platform/settings/store";
import { requireAdmin, type Write } from "@/lib/platform/write";
import { fits } from "@/lib/scoring/hardware-kinds";
import { makeField } from "@/lib/sources/hardware-fields";
import { newCategoryKey } from "./key";
import { listCategories, type Category } from "./queries";

const keyField = requiredText("Key", 40)
  .toUpperCase()
  .regex(/^[A-Z][A-Z0-9_]*$/, "Key must start with a letter and hold only letters, digits and _.");

const categorySchema = z.object({
  name: requiredText("Name", 60),
  make: optional(makeField),
  type: optional(typeField),
  slots: wholeNumber("Slots", 0, 1000),
});

/** On the first start only: afterwards the categories are the admin's. */
export async function seedCategories({ app: { config }, tx }: Write): Promise<void> {
  if (await readStored(tx, "categories-seeded")) return;
  await tx.insert(categories).values([
    {
      key: "AMD_GPU",
      name: "AMD GPU",
      make: "AMD",
      type: "GPU",
      slots: config.USERS_IN_AMD_GPU,
      position: 0,
    },
    {
      key: "NVIDIA_GPU",
      name: "Nvidia GPU",
      make: "NVIDIA",
      type: "GPU",
      slots: config.USERS_IN_NVIDIA_GPU,
      position: 1,
    },
    { key: "WILDCARD", name: "Wildcard", slots: config.USERS_IN_WILDCARD, position: 2 },
  ]);
  await store(tx, "categories-seeded", true);
}

function checkName(existing: Category[], name: string, ownKey?: string): void {
  const rival = findByName(existing, name);
  if (rival && rival.key !== ownKey) {
    throw fieldRefusal(
      "DUPLICATE",
      "name",
      `A category named “${rival.name}” already exists. Choose another name.`,
    );
  }
}

/** Without a `key`, one is made from the name. */
export async function createCategory(app: App, actor: Actor, rawInput: unknown): Promise<void> {
  requireAdmin(actor);
  const input = parseInput(categorySchema.extend({ key: optional(keyField) }), rawInput);
  await changeLeague(app, actor, async ({ tx, audit }) => {
    const existing = await listCategories(tx);
    if (existing.some((other) => other.key === input.key))
      throw fieldRefusal("DUPLICATE", "key", "Another category has that key. Leave the key out.");
    checkName(existing, input.name);
    // Past months still name a deleted category by its key.
    const used = await tx.selectDistinct({ key: stints.categoryKey }).from(stints);
    const key =
      input.key ??
      newCategoryKey(
        input.name,
        [...existing, ...used].map((other) => other.key),
      );
    await tx
      .insert(categories)
      .values({ ...input, key, position: (existing.at(-1)?.position ?? 0) + 1 });
    audit({ action: "category.create", subject: input.name, after: { ...input, key } });
  });
}

export async function updateCategory(app: App, actor: Actor, rawInput: unknown): Promise<void> {
  requireAdmin(actor);
  const { key } = parseInput(
    z.object({ key: requiredText("Category", 200).toUpperCase() }),
    rawInput,
  );
  await changeLeague(app, actor, async ({ tx, audit }) => {
    const existing = await listCategories(tx);
    const before = found(
      existing.find((category) => category.key === key),
      "category",
    );
    const input = parseInput(categorySchema, mergeEdit(rawInput, before));
    checkName(existing, input.name, key);
    const members = await listRoster(tx, eq(stints.categoryKey, key));
    const unfit = members.filter((member) => !fits(member.hardware, input));
    if (unfit.length > 0) {
      const field = unfit.some((member) => !fits(member.hardware, { ...input, type: null }))
        ? "make"
        : "type";
      throw fieldRefusal(
        "IN_USE",
        field,
        `The hardware of ${nameAll(unfit)} would no longer fit. Move them to another category first.`,
      );
    }
    const crowded = [...groupBy(members, (member) => member.team.id).values()].filter(
      (team) => team.length > input.slots,
    );
    if (crowded.length > 0) {
      throw fieldRefusal(
        "IN_USE",
        "slots",
        `There would be too few slots for ${nameAll(crowded.flat())}. Move someone out first.`,
      );
    }
    await tx.update(categories).set(input).where(eq(categories.key, key));
    audit({
      action: "category.update",
      subject: input.name,
      before,
      after: { ...before, ...input },
    });
  });
}

export async function deleteCategory(app: App, actor: Actor, key: string): Promise<void> {
  requireAdmin(actor);
  await changeLeague(app, actor, async ({ tx, audit }) => {
    const before = found(
      (await listCategories(tx)).find((category) => category.key === key),
      "category",
    );
    const members = await listRoster(tx, eq(stints.categoryKey, key));
    if (members.length > 0)
      throw new Refusal(
        "IN_USE",
        `${before.name} still has ${nameAll(members)}. Move them to another category first.`,
      );
    await requireNotPromised(
      tx,
      before.name,
      (request) => asksForSlot(request) && request.after.categoryKey === key,
    );
    await tx.delete(categories).where(eq(categories.key, key));
    audit({ action: "category.delete", subject: before.name, before });
  });
}
