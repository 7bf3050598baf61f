import type { ReactNode } from "react";
import { Effects } from "@/components/admin/effects";
import { SecretField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Notice } from "@/components/ui/feedback";
import { Card, Disclosure } from "@/components/ui/layout";
import { Time } from "@/components/ui/time";
import { formatList } from "@/lib/core/format";
import { getApp } from "@/lib/platform/app";
import { previewUndo } from "@/lib/review/transfers/plan";
import { undoMove } from "../actions";

export async function UndoTransfer({
  participantId,
}: {
  participantId: number;
}): Promise<ReactNode> {
  const preview = await previewUndo(getApp(), participantId);
  if (!preview) return null;
  const {
    transfer: { id, kind, at, departures },
    returns,
    effects,
    obstacle,
  } = preview;
  const back = formatList(
    returns.map(({ displayName, teamName }) => `${displayName} is back in ${teamName}`),
  );
  return (
    <Card
      title={`Undo the ${kind}`}
      hint={
        <>
          It was made <Time at={at} />, and can be undone until the month ends.
        </>
      }
    >
      {obstacle ? (
        <Notice tone="warn">{`It cannot be undone as things stand. ${obstacle}`}</Notice>
      ) : (
        <Disclosure summary="See what that would do…">
          <Form action={undoMove} hidden={{ id }}>
            <p className="text-sm text-muted">
              {back}, with their old score and all that they have earned since.
              {kind === "retirement" &&
                " That counts at the next poll. Their requests and rigs stay erased."}
            </p>
            {kind !== "retirement" && <Effects effects={effects} />}
            {departures[0]?.digest && (
              <SecretField
                name="passkey"
                label="Their passkey"
                hint="Retiring erased it, so ask them for it."
              />
            )}
            <Submit tone="plain">Undo the {kind}</Submit>
          </Form>
        </Disclosure>
      )}
    </Card>
  );
}
