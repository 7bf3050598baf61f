import { expect, test } from "vitest";
import { clientAddress } from "@/lib/platform/client-address";

test("forwarded addresses count only as far as proxies are trusted", () => {
  expect(
    [0, 1, 5].map((trusted) => clientAddress("192.0.2.1, 192.0.2.2, ::ffff:127.0.0.1", trusted)),
  ).toEqual(["127.0.0.1", "192.0.2.2", "192.0.2.1"]);
  expect(clientAddress("2001:db8::1", 0)).toBe(clientAddress("2001:db8::2", 0));
});
