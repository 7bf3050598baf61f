"use client";

import type { ReactNode } from "react";
import { useForm } from "@/components/forms/form";
import { CopyBox } from "@/components/ui/copy-box";
import { Notice } from "@/components/ui/feedback";

interface Props {
  origin: string;
  /** Whether the rig runs BOINC, if that is known. */
  isBoinc?: boolean;
}

/** Shows the token that the surrounding form has just created. */
export function NewToken({ origin, isBoinc }: Props): ReactNode {
  const { data: token } = useForm<string>();
  if (!token) return null;
  const run = `node folding-league-reporter.mjs --site ${origin}${isBoinc ? " --client boinc" : ""}`;
  return (
    <>
      <Notice tone="good" role="status">
        Copy the token now: it is shown only this once.
      </Notice>
      <CopyBox label="Rig token" text={token} />
      <CopyBox label="Linux or macOS" rows={3} text={`FOLDING_LEAGUE_TOKEN=${token} ${run}`} />
      <CopyBox
        label="Windows PowerShell"
        rows={3}
        text={`$env:FOLDING_LEAGUE_TOKEN="${token}"; ${run}`}
      />
      {isBoinc === undefined && (
        <p className="text-sm">
          For a BOINC client, add <code className="whitespace-nowrap">--client boinc</code> to the
          command. On BOINC’s own computer, it needs no password.
        </p>
      )}
    </>
  );
}
