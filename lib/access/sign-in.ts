import { and, eq } from "drizzle-orm";
import { LRUCache } from "lru-cache";
import { accounts } from "@/db/schema/access";
import { identities } from "@/db/schema/ledger";
import { isPrintable } from "@/lib/core/fields";
import { MINUTE_MS } from "@/lib/core/time";
import { findByCredentials } from "@/lib/league/participants/credentials";
import { listRoster } from "@/lib/league/participants/roster";
import { VISITOR, type Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { limitSignIn } from "@/lib/platform/rate-limit";
import type { Credentials } from "@/lib/sources/types";
import { findAccountByName, type AccountRow } from "./accounts";
import { hashPassword, isImportedHash, verifyPassword } from "./passwords";

/** What a session holds: "account:id:stamp" or "participant:identity". Checked on every request. */
export type SessionSubject = string;

/** API clients send the password with every call; hashing it each time would take 0.2 s. */
const recentlyVerified = new LRUCache<string, true>({ max: 100, ttl: 10 * MINUTE_MS });
/** A client's parallel calls with the same credentials are one attempt. */
const underWay = new Map<string, Promise<SessionSubject | undefined>>();

async function checkPassword(
  app: App,
  name: string,
  password: string,
): Promise<AccountRow | undefined> {
  const account = isPrintable(name) ? await findAccountByName(app.db, name) : undefined;
  const proof = app.vault.digest(`${account?.passwordHash} ${password}`);
  if (!recentlyVerified.has(proof) && !(await verifyPassword(password, account?.passwordHash)))
    return undefined;
  recentlyVerified.set(proof, true);
  if (account && isImportedHash(account.passwordHash)) {
    const unchanged = and(
      eq(accounts.id, account.id),
      eq(accounts.passwordHash, account.passwordHash),
    );
    await app.db
      .update(accounts)
      .set({ passwordHash: await hashPassword(password) })
      .where(unchanged);
  }
  return account;
}

export function signInAccount(
  app: App,
  client: string,
  name: string,
  password: string,
): Promise<SessionSubject | undefined> {
  const key = app.vault.digest(JSON.stringify([client, name, password]));
  const attempt =
    underWay.get(key) ??
    limitSignIn(app, client, name.trim(), async () => {
      const account = await checkPassword(app, name.trim(), password);
      return account && `account:${account.id}:${account.sessionStamp}`;
    }).finally(() => underWay.delete(key));
  underWay.set(key, attempt);
  return attempt;
}

export function signInParticipant(
  app: App,
  client: string,
  typed: Credentials,
): Promise<SessionSubject | undefined> {
  const credentials = { foldingName: typed.foldingName.trim(), passkey: typed.passkey.trim() };
  return limitSignIn(app, client, credentials.foldingName, async () => {
    const participant = await findByCredentials(app, app.db, credentials);
    return participant && `participant:${participant.identityId}`;
  });
}

/** A visitor once the account, its password, the participant or their passkey is gone. */
export async function actorOf(app: App, subject: SessionSubject | undefined): Promise<Actor> {
  const [kind, id, stamp] = subject?.split(":") ?? [];
  if (kind === "account") {
    const [account] = await app.db
      .select()
      .from(accounts)
      .where(eq(accounts.id, Number(id)));
    if (account && account.sessionStamp === stamp)
      return { role: account.role, name: account.name, accountId: account.id };
  } else if (kind === "participant") {
    const [participant] = await listRoster(app.db, eq(identities.id, Number(id)));
    if (participant)
      return { role: "participant", name: participant.displayName, participantId: participant.id };
  }
  return VISITOR;
}
