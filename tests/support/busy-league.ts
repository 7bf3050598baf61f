import { createAccount } from "@/lib/access/accounts";
import { updateParticipant } from "@/lib/league/participants/edit";
import { retireParticipant } from "@/lib/league/participants/retire";
import { requestChange } from "@/lib/league/requests/submit";
import { createRig } from "@/lib/rigs/tokens";
import { saveSiteSettings } from "@/lib/site/settings/save";
import { ADMIN, asParticipant } from "./league";

/** From 10 March 2031: a revised result, a move, a retirement, a hold, a request, a rig and an account. */
export async function fillLeague(league) {
  const { app } = league;
  const ann = await league.join({
    name: "Ann",
    multiplier: 2.5,
    captain: true,
    team: await league.team("Red"),
  });
  const bo = await league.join({ name: "Bo", categoryKey: "NVIDIA_GPU", team: ann.team });
  const cy = await league.join({ name: "Cy", team: await league.team("Blue") });
  for (const person of [ann, bo, cy]) await league.earnAndPoll(person, 1001);
  await updateParticipant(app, ADMIN, bo.id, { teamId: cy.team.id });
  await league.tickAt("2031-04-01T00:00:00Z");
  await league.tickAt("2031-04-03T00:00:00Z");
  await league.adjust(ann, { month: "2031-03", points: 10 });
  for (const person of [ann, cy]) await league.earnAndPoll(person, 400);
  await retireParticipant(app, ADMIN, cy.id);
  await league.earnAndPoll(bo, 700_000_000);
  await requestChange(app, asParticipant(ann), { liveStatsLink: "https://example.org/" }, true);
  const rigToken = await createRig(app, asParticipant(ann), { name: "Desk", isPublic: true });
  await createAccount(app, ADMIN, { name: "keeper", password: "keeper-password", role: "admin" });
  await saveSiteSettings(app, ADMIN, { title: "Test League" });
  return { ann, bo, cy, rigToken };
}
