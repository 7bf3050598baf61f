import type { ReactNode } from "react";
import { MARKDOWN_HINT } from "@/components/face/markdown";
import { TextArea, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import type { Series } from "@/lib/events/series/edit";
import { DEFAULT_SCALE } from "@/lib/scoring/championship";
import { storeSeries } from "./actions";

export function SeriesForm({ series }: { series?: Series }): ReactNode {
  return (
    <Form action={storeSeries} hidden={series && { id: series.id }} edits={Boolean(series)}>
      <TextField name="name" label="Name of the series" initial={series?.name} />
      <TextField
        name="scale"
        label="Points for each place"
        initial={(series?.scale ?? DEFAULT_SCALE).join(", ")}
        hint="From first place down."
      />
      <TextArea
        name="description"
        label="Description"
        initial={series?.description}
        hint={`Optional. ${MARKDOWN_HINT}`}
      />
      <Submit>{series ? "Save series" : "Create series"}</Submit>
    </Form>
  );
}
