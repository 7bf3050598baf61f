import type { ReactNode } from "react";
import { requireAccount } from "@/app/_server/session";
import { Columns, PageHeader } from "@/components/ui/layout";
import { CategorySettings } from "./category-settings";
import { ChampionshipSettings } from "./championship-settings";
import { DiscordSettings } from "./discord-settings";
import { LookSettings } from "./look-settings";
import { SiteSettings } from "./site-settings";

export const metadata = { title: "Settings" };

export default async function SettingsPage(): Promise<ReactNode> {
  await requireAccount();
  return (
    <>
      <PageHeader title="Settings" />
      <Columns>
        <SiteSettings />
        <div className="space-y-4">
          <LookSettings />
          <CategorySettings />
          <ChampionshipSettings />
          <DiscordSettings />
        </div>
      </Columns>
    </>
  );
}
