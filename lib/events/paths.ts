export function eventPath({ id }: { id: number }, page = ""): string {
  return `/events/${id}${page && `/${page}`}`;
}

export function entrantPath({ eventId, id }: { eventId: number; id: number }): string {
  return `/events/${eventId}/entrants/${id}`;
}
