import { decodeHTMLStrict } from "entities";
import { publicName } from "@/lib/league/participants/public-name";

/** A client that sends back the Folding name it was shown, even a cut one, means no change. */
export function meantName(
  given: string | null | undefined,
  current: string,
): string | null | undefined {
  const shown = [current, publicName(current)].flatMap((name) => [name, decodeHTMLStrict(name)]);
  return given && shown.includes(given) ? current : given;
}
