import type { ReactNode } from "react";
import { Checkbox, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Card } from "@/components/ui/layout";
import { getApp } from "@/lib/platform/app";
import { loadScale } from "@/lib/standings/championship/scale";
import { saveChampionship } from "./championship-actions";

export async function ChampionshipSettings(): Promise<ReactNode> {
  const { db, clock } = getApp();
  const year = clock().getUTCFullYear();
  return (
    <Card
      title="Championship"
      hint={`A change counts for all of ${year}, finished months too, and for later years.`}
    >
      <Form action={saveChampionship} clears edits>
        <TextField
          name="scale"
          label="Points for each place"
          hint="First place first, with commas between them. Lower places get none."
          initial={(await loadScale(db, year)).join(", ")}
          required
        />
        <Checkbox
          name="pastYears"
          label="Recount earlier years too, which can change their champions"
        />
        <Submit>Save championship points</Submit>
      </Form>
    </Card>
  );
}
