import type { ReactNode } from "react";
import { Confirm } from "@/components/forms/confirm";
import { FieldRow, SelectField, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { MAKE_OPTIONS, TYPE_OPTIONS } from "@/components/forms/options";
import { Card, Disclosure } from "@/components/ui/layout";
import { count } from "@/lib/core/format";
import { listCategories, type Category } from "@/lib/league/categories/queries";
import { getApp } from "@/lib/platform/app";
import { describePermitted } from "@/lib/scoring/hardware-kinds";
import { removeCategory, saveCategory } from "./actions";

const ANY = { value: "", label: "Any" };

function CategoryForm({ category }: { category?: Category }): ReactNode {
  return (
    <Form
      action={saveCategory}
      hidden={category && { key: category.key }}
      clears={!category}
      edits={Boolean(category)}
    >
      <FieldRow>
        <TextField name="name" label="Name" initial={category?.name} />
        <TextField
          name="slots"
          label="Slots per team"
          inputMode="numeric"
          initial={category?.slots ?? 1}
        />
      </FieldRow>
      <FieldRow>
        <SelectField
          name="make"
          label="Make"
          options={[ANY, ...MAKE_OPTIONS]}
          initial={category?.make}
        />
        <SelectField
          name="type"
          label="Type"
          options={[ANY, ...TYPE_OPTIONS]}
          initial={category?.type}
        />
      </FieldRow>
      <Submit intent={category ? "update" : "create"}>
        {category ? "Save category" : "Add category"}
      </Submit>
    </Form>
  );
}

export async function CategorySettings(): Promise<ReactNode> {
  const categories = await listCategories(getApp().db);
  return (
    <Card title="Categories" hint="A team’s size is the sum of the slots.">
      {categories.map((category) => (
        <Disclosure
          key={category.key}
          summary={`${category.name}: ${count(category.slots, "slot")}, ${describePermitted(category)}`}
        >
          <CategoryForm category={category} />
          <Confirm
            action={removeCategory}
            hidden={{ key: category.key }}
            label="Delete category…"
            confirm="Delete"
          >
            Only an empty category can be deleted. Past results keep it.
          </Confirm>
        </Disclosure>
      ))}
      <Disclosure summary="New category…">
        <CategoryForm />
      </Disclosure>
    </Card>
  );
}
