import { eq } from "drizzle-orm";
import { z } from "zod";
import { stints } from "@/db/schema/ledger";
import { categories } from "@/db/schema/roster";
import { groupBy } from "@/lib/core/collections";
import { nameKey, optional, requiredText, wholeNumber } from "@/lib/core/fields";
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
import { listCategories, type Category } from "./queries";

const categorySchema = z.object({
  key: requiredText("Key", 40)
    .toUpperCase()
    .regex(
      /^[A-Z][A-Z0-9_]*$/,
      "Key must start with a letter and hold only letters, digits and _.",
    ),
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

function checkName(existing: Category[], { key, name }: Pick<Category, "key" | "name">): void {
  if (existing.some((other) => other.key !== key && nameKey(other.name) === nameKey(name))) {
    throw fieldRefusal("DUPLICATE", "name", `A category named “${name}” already exists.`);
  }
}

export async function createCategory(app: App, actor: Actor, rawInput: unknown): Promise<void> {
  requireAdmin(actor);
  const input = parseInput(categorySchema, rawInput);
  await changeLeague(app, actor, async ({ tx, audit }) => {
    const existing = await listCategories(tx);
    if (existing.some((other) => other.key === input.key)) {
      throw fieldRefusal(
        "DUPLICATE",
        "key",
        `A category with the key ${input.key} already exists.`,
      );
    }
    checkName(existing, input);
    await tx
      .insert(categories)
      .values({ ...input, position: (existing.at(-1)?.position ?? 0) + 1 });
    audit({ action: "category.create", subject: input.name, after: input });
  });
}

export async function updateCategory(app: App, actor: Actor, rawInput: unknown): Promise<void> {
  requireAdmin(actor);
  const input = parseInput(categorySchema, rawInput);
  await changeLeague(app, actor, async ({ tx, audit }) => {
    const existing = await listCategories(tx);
    const before = found(
      existing.find((category) => category.key === input.key),
      "category",
    );
    checkName(existing, input);
    const members = await listRoster(tx, eq(stints.categoryKey, input.key));
    const unfit = members.filter((member) => !fits(member.hardware, input));
    if (unfit.length > 0) {
      const field = unfit.some((member) => !fits(member.hardware, { ...input, type: null }))
        ? "make"
        : "type";
      throw fieldRefusal("IN_USE", field, `The hardware of ${nameAll(unfit)} would no longer fit.`);
    }
    const crowded = [...groupBy(members, (member) => member.team.id).values()].filter(
      (team) => team.length > input.slots,
    );
    if (crowded.length > 0) {
      throw fieldRefusal(
        "IN_USE",
        "slots",
        `There would be too few slots for ${nameAll(crowded.flat())}.`,
      );
    }
    await tx.update(categories).set(input).where(eq(categories.key, input.key));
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
      throw new Refusal("IN_USE", `${before.name} still has ${nameAll(members)}.`);
    await requireNotPromised(
      tx,
      before.name,
      (request) => asksForSlot(request) && request.after.categoryKey === key,
    );
    await tx.delete(categories).where(eq(categories.key, key));
    audit({ action: "category.delete", subject: before.name, before });
  });
}
