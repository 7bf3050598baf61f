import type { ReactNode } from "react";
import { loadDraft } from "@/app/_server/draft";
import { currentAddress } from "@/app/_server/next-internals";
import { sessionHasExpired } from "@/app/_server/session";
import { Notice } from "@/components/ui/feedback";

/** Goes in a sign-in form: says why it is shown, and passes on the page to return to. */
export async function SignInAgain({ children }: { children?: ReactNode }): Promise<ReactNode> {
  const next = new URLSearchParams(currentAddress()?.split("?")[1]).get("next");
  const draft = await loadDraft();
  return (
    <>
      {(draft || (await sessionHasExpired())) && (
        <Notice tone="warn">
          Your session has expired. Sign in again to carry on where you were.
          {draft === "lost"
            ? " What you typed was too long to keep: go back in your browser and copy it first."
            : draft && " What you typed is kept, but not saved yet."}
          {children && <span className="mt-1 block">{children}</span>}
        </Notice>
      )}
      {next && <input type="hidden" name="next" value={next} />}
    </>
  );
}
