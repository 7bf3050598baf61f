import type { ReactNode } from "react";
import { DrawnName } from "@/components/events/draw-card";
import { FieldRow, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Card, Disclosure } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { count } from "@/lib/core/format";
import { listDraws } from "@/lib/events/draws/list";
import { listHats, obstacleToDraw } from "@/lib/events/draws/publish";
import type { SiteEvent } from "@/lib/events/event";
import { eventPath } from "@/lib/events/paths";
import { getApp } from "@/lib/platform/app";
import { cancelDraw, startDraw } from "../actions";

export async function DrawPanel({ event }: { event: SiteEvent }): Promise<ReactNode> {
  const { db } = getApp();
  const draw = (await listDraws(db, event.id)).find(({ annulledAt }) => !annulledAt);
  const obstacle = obstacleToDraw(event);
  if (draw)
    return (
      <Card
        title="Prize draw"
        hint={<Link href={eventPath(event, "draw")}>Open its public page</Link>}
      >
        {draw.seed ? (
          <>
            <ul className="space-y-1 text-sm">
              {draw.pools.map(({ name, winners }) => (
                <li key={name}>
                  {name}:{" "}
                  {winners.map((winner, index) => [
                    index > 0 && ", ",
                    <DrawnName key={index} admin drawn={winner} />,
                  ])}
                </li>
              ))}
            </ul>
            <p className="text-sm text-muted">
              A name leads to its contact. If a winner does not answer, take the next in line.
            </p>
            <Disclosure summary="Annul it…">
              <Form action={cancelDraw} hidden={{ id: event.id }}>
                <TextField
                  name="reason"
                  label="Public reason"
                  hint="The draw, its winners and this reason stay on the page for good."
                />
                <Submit tone="danger">Annul the draw</Submit>
              </Form>
            </Disclosure>
          </>
        ) : (
          <p className="text-sm">
            The list is published. The winners follow by themselves with the next donor file, in
            about an hour.
          </p>
        )}
      </Card>
    );
  return (
    <Card
      title="Prize draw"
      hint={
        obstacle ??
        "Among those who qualified. You publish the list, and Folding@home’s next donor file decides. That cannot be taken back."
      }
    >
      {!obstacle && (
        <Form action={startDraw} hidden={{ id: event.id }}>
          <FieldRow>
            {(await listHats(db, event)).map(({ field, name, holders }) => (
              <TextField
                key={field}
                name={field}
                label={`Prizes: ${name}`}
                initial={1}
                inputMode="numeric"
                hint={count(holders.length, "ticket")}
              />
            ))}
          </FieldRow>
          <Submit>Publish the list</Submit>
        </Form>
      )}
    </Card>
  );
}
