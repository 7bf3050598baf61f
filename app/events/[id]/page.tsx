import type { ReactNode } from "react";
import { queryOf } from "@/app/_server/request";
import { eventOr404, titled, type EventProps } from "../lookup";
import { EventOverview } from "../overview";

export const generateMetadata = titled();

export default async function EventPage(props: EventProps): Promise<ReactNode> {
  return <EventOverview event={await eventOr404(props)} query={await queryOf(props)} />;
}
