import type { ReactNode } from "react";
import { TextArea, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import type { Team } from "@/lib/league/teams/queries";
import { saveTeam } from "./actions";

export function TeamForm({ team }: { team?: Team }): ReactNode {
  return (
    <Form action={saveTeam} hidden={team && { id: team.id }}>
      <TextField name="name" label="Team name" initial={team?.name} />
      <TextArea
        name="description"
        label="Description"
        initial={team?.description}
        hint="Optional."
      />
      <TextField
        name="forumLink"
        label="Forum link"
        type="url"
        initial={team?.forumLink}
        hint="Optional."
      />
      <Submit>Save team</Submit>
    </Form>
  );
}
