import type { ReactNode } from "react";
import { WithDraft } from "@/app/_server/draft";

export default function MeLayout({ children }: { children: ReactNode }): ReactNode {
  return <WithDraft>{children}</WithDraft>;
}
