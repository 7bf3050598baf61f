import type { RouteProps } from "@/app/_server/request";
import { csvResponse, missing, PRIVATE_FILE } from "@/app/_server/responses";
import { route } from "@/app/_server/route";
import { requireAccount } from "@/app/_server/session";
import { parseId } from "@/lib/core/fields";
import { contactsCsv } from "@/lib/events/entrants/contacts";
import { findEvent } from "@/lib/events/event";
import { getApp } from "@/lib/platform/app";

export const GET = route(
  async (_: Request, { params }: RouteProps<{ id: string }>): Promise<Response> => {
    await requireAccount();
    const { db } = getApp();
    const event = await findEvent(db, parseId((await params).id) ?? 0);
    if (!event) return missing("There is no event with that id.");
    return csvResponse(
      `event-${event.id}-contacts.csv`,
      await contactsCsv(db, event),
      PRIVATE_FILE,
    );
  },
);
