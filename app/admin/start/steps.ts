import type { GuideStep } from "@/lib/site/settings/guide";

export const STEPS: Record<GuideStep, { href: string; label: string }> = {
  league: { href: "/admin/start", label: "League" },
  hardware: { href: "/admin/start/hardware", label: "Hardware" },
  key: { href: "/admin/start/key", label: "Backup key" },
  share: { href: "/admin/start/share", label: "People" },
};
