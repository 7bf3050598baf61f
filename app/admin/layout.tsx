import type { ReactNode } from "react";
import { WithDraft } from "@/app/_server/draft";
import { Flash } from "@/app/_server/flash";
import { requireAccount } from "@/app/_server/session";
import { SignOut } from "@/app/login/sign-out";
import { ReadOnly } from "@/components/forms/form";
import { Nav } from "@/components/site/nav";
import { Notice } from "@/components/ui/feedback";
import { getApp } from "@/lib/platform/app";
import { findStall } from "@/lib/platform/jobs/pulse";
import { undecidedCount } from "./inbox/undecided";

export const metadata = { robots: "noindex" };

const SECTIONS = [
  { href: "/admin/participants", label: "Participants" },
  { href: "/admin/teams", label: "Teams" },
  { href: "/admin/hardware", label: "Hardware" },
  { href: "/admin/events", label: "Events", alsoUnder: "/admin/series" },
  { href: "/admin/announcements", label: "Announcements" },
  { href: "/admin/operations", label: "Operations" },
  { href: "/admin/settings", label: "Settings" },
  { href: "/admin/accounts", label: "Accounts" },
  { href: "/admin/backup", label: "Backup" },
  { href: "/admin/audit", label: "Audit" },
];

export default async function AdminLayout({
  children,
}: {
  children: ReactNode;
}): Promise<ReactNode> {
  const readOnly = (await requireAccount()).role === "read-only";
  const stall = await findStall(getApp());
  const items = [
    { href: "/admin", label: "Overview" },
    { href: "/admin/inbox", label: "Inbox", count: await undecidedCount() },
    ...SECTIONS,
  ];
  return (
    <>
      <div className="flex flex-wrap items-center justify-between gap-2 rounded-2xl border border-line bg-card py-2 pr-2 pl-4 has-[~*_[data-guide]]:hidden">
        <Nav label="Admin" items={items} />
        <SignOut />
      </div>
      {stall && <Notice tone="bad">{stall.message}</Notice>}
      {readOnly && (
        <Notice>
          Your account is read-only: you can see everything but passkeys, and change nothing.
        </Notice>
      )}
      <ReadOnly when={readOnly}>
        <WithDraft>{children}</WithDraft>
      </ReadOnly>
      <Flash />
    </>
  );
}
