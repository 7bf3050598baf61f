import iconv from "iconv-lite";
import { listRoster } from "@/lib/league/participants/roster";
import { larsRow } from "@/lib/sources/fake-upstream";
import { button, expect, open, pick, signIn, submit, test } from "../support/playwright";
import { startServer, until } from "../support/server";

test("from the set-up link to a league from a form's answers, in at most 15 clicks", async ({
  page,
  league,
}) => {
  league.upstream.larsRows = [
    larsRow("GA102 [GeForce RTX 3080 Ti]", "Nvidia", 7_000_000),
    larsRow("GA102 [GeForce RTX 3080]", "Nvidia", 6_000_000),
    larsRow("Navi 21 [Radeon RX 6800/6800 XT / 6900 XT]", "AMD", 3_500_000),
  ];
  const answers = [
    ["Fay", "Green Newts", "Nvidia", "3080 ti"],
    ["Gus", "green  newts", "", "RX6800XT"],
    ["Hal", "Red Otters", "Wild card", "NVIDIA GeForce RTX 3080"],
  ].map(([name, ...rest]) =>
    ["2031/03/01 9:14:03 AM GMT", name, name, league.donor(name).passkey, ...rest].join(),
  );
  const questions =
    "Timestamp,What name should we show on the leaderboard?,What is your Folding@home username?,What is your passkey?,Which team do you want to join?,Which category?,What GPU will you fold with?";
  const server = await startServer(league, {
    ADMIN_USER: "",
    ADMIN_PASSWORD: "",
    READ_ONLY_USER: "",
    READ_ONLY_PASSWORD: "",
  });
  const [setupLink] = await until(() => /http\S+\/setup\S+/.exec(server.output));

  // Going into a field counts, as it does for someone who never presses Tab.
  let clicks = 0;
  const click = (target) => target.click().then(() => (clicks += 1));
  const type = async (label, text) => {
    await click(page.getByLabel(label, { exact: true }));
    await page.getByLabel(label, { exact: true }).fill(text);
  };
  const press = async (name, outcome) => {
    await click(button(page, name));
    await expect(page.getByText(outcome).first()).toBeVisible();
  };
  await open(page, setupLink);
  await type("User name", "organiser");
  await type("Password", "a long password");
  await press("Create admin", "Step 1 of 4");
  await type("League name", "Otter Cup");
  await type("Folding@home team number", "4242");
  await press("Continue", "Step 2 of 4");
  await press("Import from LARS", "LARS lists 3 GPUs");
  await press("Continue", "Step 3 of 4");
  await type("Your password", "a long password");
  await Promise.all([page.waitForEvent("download"), click(button(page, "Download the key"))]);
  await press("Continue", "Step 4 of 4");
  await click(page.getByRole("link", { name: "Import a roster" }));
  const [dialog] = await Promise.all([
    page.waitForEvent("filechooser"),
    click(page.getByLabel("CSV or TSV file")),
  ]);
  const buffer = Buffer.from([questions, ...answers].join("\n"));
  await dialog.setFiles({ name: "Responses.csv", mimeType: "text/csv", buffer });
  clicks += 1;
  await press("Import 3 participants", "Added 3 participants.");

  expect(clicks).toBeLessThanOrEqual(15);
  const roster = await listRoster(league.app.db);
  expect(
    roster.map((one) => [one.displayName, one.team.name, one.categoryKey, one.hardware.name]),
  ).toEqual([
    ["Fay", "Green Newts", "NVIDIA_GPU", "GA102 [GeForce RTX 3080 Ti]"],
    ["Gus", "Green Newts", "AMD_GPU", "Navi 21 [Radeon RX 6800/6800 XT / 6900 XT]"],
    ["Hal", "Red Otters", "WILDCARD", "GA102 [GeForce RTX 3080]"],
  ]);
});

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
