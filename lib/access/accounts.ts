import { randomUUID } from "node:crypto";
import { eq, isNotNull } from "drizzle-orm";
import { z } from "zod";
import type { Queryable } from "@/db/client";
import { accounts } from "@/db/schema/access";
import type { Config } from "@/lib/core/config";
import { mergeEdit } from "@/lib/core/edits";
import { findByName, nameKey, requiredText } from "@/lib/core/fields";
import { fieldRefusal, found, parseInput, Refusal } from "@/lib/core/refusal";
import { COMMAND_LINE, type Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { requireAdmin, write, type Write } from "@/lib/platform/write";
import { hashPassword, verifyPassword } from "./passwords";

export type AccountRow = typeof accounts.$inferSelect;
export type Account = Pick<AccountRow, "id" | "name" | "role" | "createdAt"> & {
  fixedBy?: string;
  /** Changes with the password, and says nothing about it. */
  passwordVersion: string;
};
type NewAccount = Pick<AccountRow, "name" | "role" | "passwordHash"> &
  Partial<Pick<AccountRow, "fromEnvironment">>;

export const MIN_PASSWORD_LENGTH = 10;

const passwordField = z
  .string("Password is required.")
  .min(MIN_PASSWORD_LENGTH, `A password needs at least ${MIN_PASSWORD_LENGTH} characters.`)
  .max(200, "A password can have at most 200 characters.");

export const accountSchema = z.object({
  // HTTP Basic authentication splits at the first colon.
  name: requiredText("User name", 100).refine(
    (name) => !name.includes(":"),
    "User name cannot contain a colon.",
  ),
  password: passwordField,
  role: z.enum(["admin", "read-only"], "Choose a role."),
});

const ENVIRONMENT_ACCOUNTS = [
  { role: "admin", user: "ADMIN_USER", password: "ADMIN_PASSWORD" },
  { role: "read-only", user: "READ_ONLY_USER", password: "READ_ONLY_PASSWORD" },
] as const;

function fixedBy(config: Config, name: string): string | undefined {
  return ENVIRONMENT_ACCOUNTS.find(({ user }) => nameKey(config[user] ?? "") === nameKey(name))
    ?.user;
}

export async function listAccounts(app: App, db: Queryable = app.db): Promise<Account[]> {
  const rows = await db.select().from(accounts).orderBy(accounts.id);
  return rows.map(({ id, name, role, createdAt, sessionStamp }) => ({
    id,
    name,
    role,
    createdAt,
    fixedBy: fixedBy(app.config, name),
    passwordVersion: app.vault.digest(`password version ${sessionStamp}`),
  }));
}

export async function findAccountByName(
  db: Queryable,
  name: string,
): Promise<AccountRow | undefined> {
  return findByName(await db.select().from(accounts).orderBy(accounts.id), name);
}

export async function countAdmins(db: Queryable): Promise<number> {
  return db.$count(accounts, eq(accounts.role, "admin"));
}

export async function addAccount({ tx, now, audit }: Write, account: NewAccount): Promise<void> {
  const { name, role, passwordHash, fromEnvironment } = account;
  if (await findAccountByName(tx, name))
    throw fieldRefusal(
      "DUPLICATE",
      "name",
      `An account named “${name}” already exists. Choose another name.`,
    );
  await tx.insert(accounts).values({
    name,
    role,
    passwordHash,
    fromEnvironment,
    nameKey: nameKey(name),
    sessionStamp: randomUUID(),
    createdAt: now,
  });
  audit({ action: "account.create", subject: name, after: { name, role } });
}

export async function createAccount(app: App, actor: Actor, rawInput: unknown): Promise<void> {
  requireAdmin(actor);
  const input = parseInput(accountSchema, rawInput);
  const passwordHash = await hashPassword(input.password);
  await write(app, actor, (w) => addAccount(w, { ...input, passwordHash }));
}

async function editableAccount({ app, tx }: Write, id: number): Promise<Account> {
  const account = found(
    (await listAccounts(app, tx)).find((candidate) => candidate.id === id),
    "account",
  );
  if (account.fixedBy)
    throw new Refusal(
      "CONFLICT",
      "The server’s environment fixes this account. Change it there, and restart.",
    );
  return account;
}

async function replacePassword(
  { tx, audit }: Write,
  id: number,
  { name, role, passwordHash, fromEnvironment = null }: NewAccount,
): Promise<void> {
  await tx
    .update(accounts)
    .set({ role, passwordHash, fromEnvironment, sessionStamp: randomUUID() })
    .where(eq(accounts.id, id));
  audit({ action: "account.password", subject: name });
}

/** Ends the account's sessions. False if they chose to keep one that someone else had just set. */
export async function changePassword(
  app: App,
  actor: Actor,
  id: number,
  rawInput: unknown,
): Promise<boolean> {
  requireAdmin(actor);
  const passwordHash = await hashPassword(
    parseInput(accountSchema.pick({ password: true }), rawInput).password,
  );
  return write(app, actor, async (w) => {
    const account = await editableAccount(w, id);
    const stored = { password: account.passwordVersion };
    const { password } = mergeEdit(rawInput, stored, { password: "the password that they set" });
    if (password === stored.password) return false;
    await replacePassword(w, id, { ...account, passwordHash });
    return true;
  });
}

async function dropAccount(
  { tx, audit }: Write,
  { id, name, role }: Pick<Account, "id" | "name" | "role">,
): Promise<void> {
  await tx.delete(accounts).where(eq(accounts.id, id));
  audit({ action: "account.delete", subject: name, before: { name, role } });
}

export async function removeAccount(app: App, actor: Actor, id: number): Promise<void> {
  requireAdmin(actor);
  await write(app, actor, async (w) => {
    const account = await editableAccount(w, id);
    if (account.role === "admin" && (await countAdmins(w.tx)) === 1) {
      throw new Refusal("IN_USE", `${account.name} is the last admin. Add another one first.`);
    }
    await dropAccount(w, account);
  });
}

async function followPair(
  app: App,
  { name, password, role }: z.output<typeof accountSchema>,
): Promise<void> {
  const known = await findAccountByName(app.db, name);
  if (known?.role === role && (await verifyPassword(password, known.passwordHash))) {
    if (!known.fromEnvironment)
      await app.db
        .update(accounts)
        .set({ fromEnvironment: "password" })
        .where(eq(accounts.id, known.id));
    return;
  }
  const account = { name, role, passwordHash: await hashPassword(password) };
  await write(app, COMMAND_LINE, async (w) => {
    const existing = await findAccountByName(w.tx, name);
    if (!existing) return addAccount(w, { ...account, fromEnvironment: "account" });
    const fromEnvironment = existing.fromEnvironment ?? "password";
    await replacePassword(w, existing.id, { ...account, fromEnvironment });
  });
}

/**
 * Makes the accounts that the environment names match it, and ends the pairs that it named before.
 * An unset variable ends nothing: a command may be run without the server's environment.
 */
export async function syncEnvironmentAccounts(app: App): Promise<void> {
  const roles: AccountRow["role"][] = [];
  for (const { role, ...variables } of ENVIRONMENT_ACCOUNTS) {
    const name = app.config[variables.user];
    const password = app.config[variables.password];
    if (!name || !password) continue;
    await followPair(app, { name, password, role });
    roles.push(role);
  }
  const listReplaced = async (db: Queryable): Promise<AccountRow[]> =>
    (await db.select().from(accounts).where(isNotNull(accounts.fromEnvironment))).filter(
      ({ name, role }) => roles.includes(role) && !fixedBy(app.config, name),
    );
  if ((await listReplaced(app.db)).length === 0) return;
  // An account that someone made stays, with a password that nobody knows.
  const passwordHash = await hashPassword(randomUUID());
  await write(app, COMMAND_LINE, async (w) => {
    for (const account of await listReplaced(w.tx)) {
      if (account.fromEnvironment === "account") await dropAccount(w, account);
      else
        await replacePassword(w, account.id, { ...account, passwordHash, fromEnvironment: null });
    }
  });
}
