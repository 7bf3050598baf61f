"use client";

import { useRouter } from "next/navigation";
import type { FormEvent, ReactNode } from "react";
import { SecretField } from "@/components/forms/fields";
import { Notice } from "@/components/ui/feedback";

const REFUSALS: Record<string, string> = {
  password: "That is not your password. Nothing was downloaded. Type it again.",
  limit: "Too many attempts. Try again in 15 minutes.",
};
/** A page is not told when a download ends. Most have by then. */
const SETTLED_MS = 4000;

interface Props {
  what: "backup" | "key";
  /** Why the last attempt failed. */
  refused?: string;
  disabled: boolean;
}

export function DownloadForm({ what, refused = "", disabled }: Props): ReactNode {
  const router = useRouter();
  // A download leaves the page as it is, with the password in its box.
  function onSubmit({ currentTarget: form }: FormEvent<HTMLFormElement>): void {
    setTimeout(() => form.reset());
    setTimeout(() => {
      if (!form.isConnected) return;
      history.replaceState(null, "", location.pathname);
      router.refresh();
    }, SETTLED_MS);
  }
  return (
    <form method="post" action="/admin/backup/download" onSubmit={onSubmit}>
      <input type="hidden" name="what" value={what} />
      <fieldset disabled={disabled} className="min-w-0 space-y-4">
        <SecretField
          name="password"
          label="Your password"
          autoComplete="current-password"
          required
        />
        <button className="button button-primary">Download the {what}</button>
        {Object.hasOwn(REFUSALS, refused) && (
          <Notice tone="bad" role="alert">
            {REFUSALS[refused]}
          </Notice>
        )}
      </fieldset>
    </form>
  );
}
