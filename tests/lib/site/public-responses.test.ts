import { expect, test } from "vitest";
import { ROUTES } from "@/lib/api/routes";
import { ROUTES as LEGACY_ROUTES } from "@/lib/legacy/api/routes";
import { publicResponse } from "@/lib/site/web/public-responses";

test.each([
  ["/api/v1", ROUTES],
  ["/folding", LEGACY_ROUTES],
])(
  "under %s, the public reads are shared with all their parameters, and no others",
  (root, all) => {
    for (const { method, path, access, query = {} } of all) {
      const parameters = Object.keys(query).map((name) => `${name}=1`);
      const address = [root + path.replace(/\{\w+\}/g, "1"), parameters.join("&")]
        .filter(Boolean)
        .join("?");
      const isShared = method === "GET" && access === "public" && !path.includes("health");
      expect(publicResponse(method, address)?.address, address).toBe(
        isShared ? address : undefined,
      );
    }
  },
);

test.each([
  ["/preview.png?x=1&month=2031-03", "/preview.png?month=2031-03"],
  ["/teams/1/badge.png?month=2031-03", "/teams/1/badge.png"],
  ["/teams/../%70review%2Epng", "/preview.png"],
  ["/compare?team=2&x&team=1", "/compare?team=2&team=1"],
  ["/?_rsc=1", "/"],
  ["/teams/%2e%2e/admin", undefined],
  ["/me", undefined],
  ["/join", undefined],
  ["/events/1?x=1&q=a&group=2&page=3", "/events/1?q=a&group=2&page=3"],
  ["/events/1/entrants/2?day=2031-03-11&q=a", "/events/1/entrants/2?day=2031-03-11"],
  ["/events/1/standings.csv?revision=2&q=a", "/events/1/standings.csv?revision=2"],
  ["/events/1/entrants/2/badge.png?revision=2", "/events/1/entrants/2/badge.png"],
  ["/events/1/join", undefined],
  ["/admin/events/1", undefined],
  ["//", undefined],
  ["*", undefined],
])("%s is kept as %s", (target, address) => {
  expect(publicResponse("GET", target)?.address).toBe(address);
});
