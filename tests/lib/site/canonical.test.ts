import { expect, test } from "vitest";
import { canonicalAddress } from "@/lib/site/web/canonical";
import { publicResponse } from "@/lib/site/web/public-responses";

test.each([
  ["/", "/"],
  ["/?utm_source=forum&_rsc=1", "/"],
  ["/rules/", "/rules"],
  ["/teams/%31?month=2031-03&x=1", "/teams/1?month=2031-03"],
  ["/hardware?q=&page=1", "/hardware"],
  ["/hardware?q=a%3Fb+c&page=2", "/hardware?page=2&q=a%3Fb+c"],
  ["/compare?team=2&month=2031-03&team=1", "/compare?month=2031-03&team=2&team=1"],
  ["/join?hardware=1", "/join"],
  ["/joined", undefined],
  ["/admin", undefined],
  ["/setup?token=x", undefined],
  ["/preview.png", undefined],
])("%s is %s, also when a cache asks for it", (target, canonical) => {
  expect(canonicalAddress(target)).toBe(canonical);
  expect(canonicalAddress(publicResponse("GET", target)?.address ?? target)).toBe(canonical);
});
