import type { ReactNode } from "react";
import { requireAccount } from "@/app/_server/session";
import { eventOr404, type EventProps } from "@/app/events/lookup";
import { SheetSteps } from "@/components/events/sheet-steps";
import { Form } from "@/components/forms/form";
import { Card, PageHeader } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { eventPath } from "@/lib/events/paths";
import { importSheet } from "./actions";

export const metadata = { title: "Import a sign-up sheet" };

export default async function ImportSheetPage(props: EventProps): Promise<ReactNode> {
  await requireAccount();
  const event = await eventOr404(props);
  return (
    <>
      <PageHeader
        eyebrow={
          <Link href={`/admin${eventPath(event)}`} className="hover:underline">
            {event.name}
          </Link>
        }
        title="Import a sign-up sheet"
      >
        Bring your spreadsheet, your form’s answers or a plain list of names. Each is checked
        against the team’s list, and nothing changes until you have seen the preview. You can import
        the same sheet again as it grows.
      </PageHeader>
      <Card>
        <Form action={importSheet} hidden={{ id: event.id }}>
          <SheetSteps hasGroups={event.groups.length > 0} />
        </Form>
      </Card>
    </>
  );
}
