import type { ReactNode } from "react";
import { eventOr404, titled, type EventProps } from "@/app/events/lookup";
import { SignUpFields } from "@/components/events/sign-up-fields";
import { EventLink } from "@/components/events/tabs";
import { Form } from "@/components/forms/form";
import { Notice } from "@/components/ui/feedback";
import { Card, Narrow, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { hasMinimums, takesSignUps } from "@/lib/events/event";
import { eventPath } from "@/lib/events/paths";
import { describeDates, describeMinimums, describeSource } from "@/lib/events/words";
import { getApp } from "@/lib/platform/app";
import { signUp } from "./actions";

export const generateMetadata = titled("Sign up");

export default async function JoinEventPage(props: EventProps): Promise<ReactNode> {
  const event = await eventOr404(props);
  const now = getApp().clock();
  return (
    <Narrow>
      <PageHeader eyebrow={<EventLink event={event} />} title="Sign up">
        {describeDates(event)} · {describeSource(event, now)}.{" "}
        {hasMinimums(event) && `To qualify: ${describeMinimums(event)}.`}{" "}
        <Link href={eventPath(event, "about")}>The rules</Link>
      </PageHeader>
      {takesSignUps(event, now) ? (
        <Card>
          <Form action={signUp} hidden={{ id: event.id }}>
            <SignUpFields event={event} />
          </Form>
        </Card>
      ) : (
        <Notice>
          {event.entry === "sign-up"
            ? "This event has ended, so sign-up is closed."
            : "This event needs no sign-up."}{" "}
          <Link href={eventPath(event)}>See the standings</Link>
        </Notice>
      )}
    </Narrow>
  );
}
