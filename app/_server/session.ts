import NextAuth from "next-auth";
import Credentials from "next-auth/providers/credentials";
import { cookies } from "next/headers";
import { redirect } from "next/navigation";
import { cache } from "react";
import { endToken, hasEnded, type SessionToken } from "@/lib/access/ended-sessions";
import { knownBrowser, newBrowserMark } from "@/lib/access/known-browser";
import { actorOf, type SessionSubject } from "@/lib/access/sign-in";
import { signInPath } from "@/lib/core/return-path";
import { sameSecret } from "@/lib/core/same-secret";
import { SECOND_MS } from "@/lib/core/time";
import { VISITOR, type Actor } from "@/lib/platform/actor";
import { getApp } from "@/lib/platform/app";
import { currentAddress } from "./next-internals";
import { callerAddress } from "./request";

declare module "next-auth" {
  interface Session {
    claims?: { sub?: string; jti?: string; iat?: number; exp?: number };
  }
}

const DAY_SECONDS = 24 * 60 * 60;
const DEVICE_COOKIE = "league-device";
/** Outlasts the session's own cookie, to tell an expired session from none. It grants nothing. */
const SIGNED_IN_COOKIE = "league-signed-in";

function seal(subject: SessionSubject): string {
  return getApp().vault.digest(`session ${subject}`);
}

// Auth.js has no route here: the sign-in actions check credentials and limits, then call it.
// So a token is never renewed either, and its id stays that of the sign-in.
const { auth, signIn, signOut } = NextAuth({
  trustHost: true,
  session: { strategy: "jwt", maxAge: 30 * DAY_SECONDS },
  providers: [
    Credentials({
      authorize: ({ subject, proof }) =>
        sameSecret(String(proof), seal(String(subject))) ? { id: String(subject) } : null,
    }),
  ],
  callbacks: {
    session: ({ session, token: { sub, jti, iat, exp } }) => ({
      ...session,
      claims: { sub, jti, iat, exp },
    }),
  },
  logger: { error: (err) => getApp().log.security.warn({ err }, "A session could not be read") },
});

async function currentToken(): Promise<(SessionToken & { subject: SessionSubject }) | undefined> {
  const { sub, jti, iat, exp } = (await auth())?.claims ?? {};
  if (!sub || !jti || !iat || !exp) return undefined;
  return {
    subject: sub,
    id: jti,
    issuedAt: new Date(iat * SECOND_MS),
    expiresAt: new Date(exp * SECOND_MS),
  };
}

export const currentActor = cache(async (): Promise<Actor> => {
  const token = await currentToken();
  return !token || (await hasEnded(getApp(), token)) ? VISITOR : actorOf(getApp(), token.subject);
});

async function endCurrentToken(): Promise<void> {
  const token = await currentToken();
  if (token) await endToken(getApp(), token);
}

export async function startSession(subject: SessionSubject): Promise<void> {
  // Once its cookie is overwritten, nobody could sign the earlier session out.
  await endCurrentToken();
  await signIn("credentials", {
    subject,
    proof: seal(subject),
    redirect: false,
    redirectTo: "/",
  });
  (await cookies()).set(SIGNED_IN_COOKIE, "yes", {
    httpOnly: true,
    sameSite: "lax",
    maxAge: 365 * DAY_SECONDS,
  });
}

export async function endSession(): Promise<void> {
  await endCurrentToken();
  await signOut({ redirect: false, redirectTo: "/" });
  (await cookies()).delete(SIGNED_IN_COOKIE);
}

/** This browser was signed in, did not sign out, and is a visitor now. */
export async function sessionHasExpired(): Promise<boolean> {
  return (await cookies()).has(SIGNED_IN_COOKIE) && (await currentActor()).role === "visitor";
}

export async function rememberDevice(name: string): Promise<void> {
  (await cookies()).set(DEVICE_COOKIE, await newBrowserMark(getApp(), name), {
    httpOnly: true,
    sameSite: "strict",
    maxAge: 365 * DAY_SECONDS,
  });
}

/** Whom a sign-in under this name counts against. */
export async function signInClient(name: string): Promise<string> {
  const mark = (await cookies()).get(DEVICE_COOKIE)?.value ?? "";
  return (await knownBrowser(getApp(), name, mark)) ?? callerAddress();
}

/** Every admin page calls this itself: a layout is not rendered again on navigation. */
export async function requireAccount(): Promise<Actor> {
  const actor = await currentActor();
  if (actor.role !== "admin" && actor.role !== "read-only")
    redirect(signInPath("admin", currentAddress()));
  return actor;
}
