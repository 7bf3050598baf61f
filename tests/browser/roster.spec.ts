import iconv from "iconv-lite";
import { listRoster } from "@/lib/league/participants/roster";
import { expect, open, pick, signIn, submit, test } from "../support/playwright";
import { startServer } from "../support/server";

test("a roster's doubts are settled in its preview, and hardware suggests a category", async ({
  page,
  league,
}) => {
  for (const chip of ["GA104", "GA106"])
    await league.hardware({ name: `${chip} [GeForce RTX 3060]`, displayName: "GeForce RTX 3060" });
  await league.hardware({ name: "Navi 21 [Radeon RX 6800/6800 XT / 6900 XT]", make: "AMD" });
  const [ann, bo] = [league.donor("ann"), league.donor("bo")];
  const server = await startServer(league);
  await signIn(page, server);
  await open(page, `${server.url}/admin/roster`);

  const csv = `Team;Name;Folding name;Ключ;GPU\nRed;Анна;ann;${ann.passkey};rtx3060\n;Bo;bo;1,2E+31;RX6800XT`;
  await page
    .getByLabel("CSV or TSV file")
    .setInputFiles({ name: "a.csv", mimeType: "text/csv", buffer: iconv.encode(csv, "cp1251") });
  await page.getByLabel("Which reads right?").selectOption("windows-1251");
  await submit(page, "Preview again", "Which column holds “Passkey”?");
  await page.getByLabel("Which column holds").selectOption({ label: "D: Ключ · (hidden)" });
  await submit(page, "Preview again", "2 rows need you");
  await page.getByLabel("GA106 [GeForce RTX 3060]").check();
  await page.getByLabel("Passkey", { exact: true }).last().fill(bo.passkey);
  await submit(page, "Preview again", "New teams: Red.");
  expect(await page.content()).not.toMatch(new RegExp(`${ann.passkey}|${bo.passkey}`));
  await submit(page, "Import 2 participants", "Added 2 participants.");
  expect(await listRoster(league.app.db)).toMatchObject([
    {
      displayName: "Анна",
      categoryKey: "NVIDIA_GPU",
      hardware: { name: "GA106 [GeForce RTX 3060]" },
    },
    { displayName: "Bo", categoryKey: "AMD_GPU", team: { name: "Red" } },
  ]);

  await league.team("Blue");
  await open(page, `${server.url}/admin/participants/new`);
  const category = page.getByLabel("Category", { exact: true });
  await pick(page, "Hardware", "MSI GeForce RTX™ 3060");
  await expect(category).toHaveValue("NVIDIA_GPU");
  await pick(page, "Team", "Red");
  await expect(category).toHaveValue("WILDCARD");
  await pick(page, "Team", "Blue");
  await expect(category).toHaveValue("NVIDIA_GPU");
  await category.selectOption("WILDCARD");
  await pick(page, "Hardware", "6900xt");
  await expect(page.locator("[name=hardwareId]")).toHaveValue("3");
  await expect(category).toHaveValue("WILDCARD");
});
