import { expect, test } from "vitest";
import { createVault } from "@/lib/core/vault";

test("a secret opens only under its own key", () => {
  const vault = createVault("a".repeat(32));
  expect(vault.open(vault.seal("secret"))).toBe("secret");
  expect(vault.seal("secret")).not.toBe(vault.seal("secret"));
  expect(() => createVault("b".repeat(32)).open(vault.seal("secret"))).toThrow("ENCRYPTION_KEY");
});
