import NextAuth from "next-auth";
import Credentials from "next-auth/providers/credentials";
import { cookies } from "next/headers";
import { redirect } from "next/navigation";
import { cache } from "react";
import { actorOf, type SessionSubject } from "@/lib/access/sign-in";
import { sameSecret } from "@/lib/core/same-secret";
import type { Actor } from "@/lib/platform/actor";
import { getApp } from "@/lib/platform/app";
import { callerAddress } from "./request";

const DAY_SECONDS = 24 * 60 * 60;
const DEVICE_COOKIE = "league-device";

function seal(purpose: string, text: string): string {
  return getApp().vault.digest(`${purpose} ${text}`);
}

// Auth.js has no route here: the sign-in actions check credentials and limits, then call it.
const { auth, signIn, signOut } = NextAuth({
  trustHost: true,
  session: { strategy: "jwt", maxAge: 30 * DAY_SECONDS },
  providers: [
    Credentials({
      authorize: ({ subject, proof }) =>
        sameSecret(String(proof), seal("session", String(subject)))
          ? { id: String(subject) }
          : null,
    }),
  ],
  callbacks: { session: ({ session, token }) => ({ ...session, user: { id: token.sub } }) },
  logger: { error: (err) => getApp().log.security.warn({ err }, "A session could not be read") },
});

export const currentActor = cache(async (): Promise<Actor> =>
  actorOf(getApp(), (await auth())?.user?.id),
);

export async function startSession(subject: SessionSubject): Promise<void> {
  await signIn("credentials", {
    subject,
    proof: seal("session", subject),
    redirect: false,
    redirectTo: "/",
  });
}

export async function endSession(): Promise<void> {
  await signOut({ redirect: false, redirectTo: "/" });
}

/** A browser that has signed in under a name gets a rate limit of its own for that name. */
export async function rememberDevice(name: string): Promise<void> {
  (await cookies()).set(DEVICE_COOKIE, seal("device", name.trim().toLowerCase()), {
    httpOnly: true,
    sameSite: "strict",
    maxAge: 365 * DAY_SECONDS,
  });
}

/** So a stranger behind the same address or proxy cannot lock an admin out. */
export async function signInClient(name: string): Promise<string> {
  const device = (await cookies()).get(DEVICE_COOKIE)?.value ?? "";
  return sameSecret(device, seal("device", name.trim().toLowerCase()))
    ? `known device of ${name.trim().toLowerCase()}`
    : callerAddress();
}

/** Every admin page calls this itself: a layout is not rendered again on navigation. */
export async function requireAccount(): Promise<Actor> {
  const actor = await currentActor();
  if (actor.role !== "admin" && actor.role !== "read-only") redirect("/login");
  return actor;
}
