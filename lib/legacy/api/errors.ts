import { isRefusal, STATUS_FOR, type Refusal } from "@/lib/core/refusal";
import { mask } from "./present";
import { HttpError } from "./route";

/** Passkeys are masked even here, since error bodies end up in logs. */
function echo(body: unknown): object {
  const entries = Object.entries(body ?? {}).filter(([, value]) => value !== null);
  return Object.fromEntries(
    entries.map(([key, value]) => [key, /passkey/i.test(key) ? mask(String(value)) : value]),
  );
}

export function invalid(body: unknown, errors: string[]): HttpError {
  return new HttpError(400, { invalidObject: echo(body), errors });
}

export function conflict(
  body: unknown,
  conflictingObject: object,
  conflictingAttributes: string[],
): HttpError {
  return new HttpError(409, {
    invalidObject: echo(body),
    conflictingObject,
    conflictingAttributes,
  });
}

/** Our field names and the API's, where they differ. Only "name" has two: hardware's, then a team's. */
const WIRE_NAMES: Record<string, string[]> = {
  name: ["hardwareName", "teamName"],
  make: ["hardwareMake"],
  type: ["hardwareType"],
  description: ["teamDescription"],
  foldingName: ["foldingUserName"],
  categoryKey: ["category"],
  points: ["pointsOffset"],
  multiplied: ["multipliedPointsOffset"],
  units: ["unitsOffset"],
};

function wireName(field: string, path: string): string {
  const candidates = WIRE_NAMES[field] ?? [field];
  return (path.startsWith("/teams") ? candidates.at(-1) : candidates[0]) ?? field;
}

export function toHttpError(refusal: Refusal, path: string, body: unknown): HttpError {
  const { code, message, details } = refusal;
  if (code === "NOT_FOUND" || code === "UNAUTHENTICATED" || code === "FORBIDDEN")
    return new HttpError(STATUS_FOR[code]);
  if (code === "RATE_LIMITED" || code === "TOO_LARGE")
    return new HttpError(STATUS_FOR[code], { error: message });
  if (code === "CONFLICT" || body === undefined) return new HttpError(400, { error: message });
  const fields = Object.entries(details.fields ?? {});
  return invalid(
    body,
    fields.length > 0
      ? fields.map(([field, problem]) => `${wireName(field, path)}: ${problem}`)
      : [message],
  );
}

/** Runs `work`, and lets `explain` word a refusal of this code. */
export async function explaining<T>(
  code: Refusal["code"],
  work: Promise<T>,
  explain: (relatedIds: number[], refusal: Refusal) => Promise<HttpError>,
): Promise<T> {
  try {
    return await work;
  } catch (error) {
    throw isRefusal(error) && error.code === code && error.details.relatedIds
      ? await explain(error.details.relatedIds, error)
      : error;
  }
}
