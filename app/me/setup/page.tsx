import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { currentActor } from "@/app/_server/session";
import { ClientSetup } from "@/app/join/client-setup";
import { Link } from "@/components/ui/link";
import { signInPath } from "@/lib/core/return-path";
import { findParticipant } from "@/lib/league/participants/roster";
import { getApp } from "@/lib/platform/app";

export const metadata = { title: "Set up your client" };

export default async function ClientSetupPage(): Promise<ReactNode> {
  const { db } = getApp();
  const actor = await currentActor();
  const me =
    (actor.role === "participant" && (await findParticipant(db, actor.participantId))) ||
    redirect(signInPath("participant", "/me/setup"));
  return (
    <ClientSetup foldingName={me.foldingName} device={me.hardware.type}>
      <Link href="/me" className="button">
        Back to my entry
      </Link>
    </ClientSetup>
  );
}
