import type { ReactNode } from "react";
import { TextArea, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import type { EditableTeam } from "@/lib/league/teams/queries";
import { saveTeam } from "./actions";
import { LookFields } from "./look-fields";

export function TeamForm({ team }: { team?: EditableTeam }): ReactNode {
  return (
    <Form action={saveTeam} hidden={team && { id: team.id }} edits={Boolean(team)}>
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
      <LookFields team={team} />
      <Submit>Save team</Submit>
    </Form>
  );
}
