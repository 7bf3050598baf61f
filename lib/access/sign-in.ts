import { and, eq, type SQL } from "drizzle-orm";
import { LRUCache } from "lru-cache";
import { accounts } from "@/db/schema/access";
import { identities } from "@/db/schema/ledger";
import { isPrintable } from "@/lib/core/fields";
import { MINUTE_MS } from "@/lib/core/time";
import { findByCredentials } from "@/lib/league/participants/credentials";
import { listRoster } from "@/lib/league/participants/roster";
import { findApplication } from "@/lib/league/requests/applicants";
import { applicantHashOf } from "@/lib/league/requests/store";
import { credentialsDigest } from "@/lib/ledger/stints";
import { VISITOR, type Actor } from "@/lib/platform/actor";
import type { App } from "@/lib/platform/app";
import { limitSignIn } from "@/lib/platform/rate-limit";
import type { Credentials } from "@/lib/sources/types";
import { findAccountByName, type AccountRow } from "./accounts";
import { hashPassword, isImportedHash, verifyPassword } from "./passwords";

/**
 * What a session holds: "account:id:stamp", "participant:identity" or "applicant:digest:hash".
 * Checked on every request.
 */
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

/** For a name + passkey that have been shown to be an applicant's. */
export function applicantSubject(app: App, { foldingName, passkey }: Credentials): SessionSubject {
  const credentials = { foldingName: foldingName.trim(), passkey: passkey.trim() };
  return `applicant:${credentialsDigest(app, credentials)}:${applicantHashOf(credentials)}`;
}

/** Signs in an applicant too. */
export function signInParticipant(
  app: App,
  client: string,
  typed: Credentials,
): Promise<SessionSubject | undefined> {
  const credentials = { foldingName: typed.foldingName.trim(), passkey: typed.passkey.trim() };
  return limitSignIn(app, client, credentials.foldingName, async () => {
    const participant = await findByCredentials(app, app.db, credentials);
    if (participant) return `participant:${participant.identityId}`;
    const subject = applicantSubject(app, credentials);
    return (await actorOf(app, subject)).role === "applicant" ? subject : undefined;
  });
}

async function participantWhere(app: App, filter: SQL): Promise<Actor | undefined> {
  const [entry] = await listRoster(app.db, filter);
  return entry && { role: "participant", name: entry.displayName, participantId: entry.id };
}

/** Once their name + passkey compete, however that came about, they are that participant. */
async function applicantOf(app: App, digest: string, hash: string): Promise<Actor | undefined> {
  // In this order, so that an approval between the two queries signs nobody out.
  const application = await findApplication(app.db, digest, hash);
  return (
    (await participantWhere(app, eq(identities.digest, digest))) ??
    (application && {
      role: "applicant",
      name: application.after.displayName,
      requestId: application.id,
    })
  );
}

/** A visitor once the account, its password, the participant or their passkey is gone. */
export async function actorOf(app: App, subject: SessionSubject | undefined): Promise<Actor> {
  const [kind, id = "", stamp = ""] = subject?.split(":") ?? [];
  if (kind === "account") {
    const [account] = await app.db
      .select()
      .from(accounts)
      .where(eq(accounts.id, Number(id)));
    if (account && account.sessionStamp === stamp)
      return { role: account.role, name: account.name, accountId: account.id };
  } else if (kind === "participant") {
    return (await participantWhere(app, eq(identities.id, Number(id)))) ?? VISITOR;
  } else if (kind === "applicant") {
    return (await applicantOf(app, id, stamp)) ?? VISITOR;
  }
  return VISITOR;
}
