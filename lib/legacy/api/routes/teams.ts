import { asWritten } from "@/lib/core/fields";
import { createTeam, deleteTeam, updateTeam } from "@/lib/league/teams/edit";
import { findTeam, findTeamByName, listTeams } from "@/lib/league/teams/queries";
import { presentTeam } from "../present";
import * as shapes from "../shapes";
import { namedEntityRoutes } from "./named-entity";

export const teamRoutes = namedEntityRoutes({
  path: "/teams",
  noun: "team",
  nameField: "teamName",
  shape: shapes.team,
  request: shapes.teamRequest,
  present: presentTeam,
  toInput: ({ teamName, teamDescription, forumLink }) => ({
    name: teamName,
    description: teamDescription,
    forumLink: asWritten(forumLink),
  }),
  list: listTeams,
  find: findTeam,
  findByName: findTeamByName,
  create: createTeam,
  update: updateTeam,
  remove: deleteTeam,
});
