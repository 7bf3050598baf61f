import type { ReactNode } from "react";
import { SelectField, type Option } from "@/components/forms/fields";
import { Disclosure } from "@/components/ui/layout";
import { ALL_COLUMNS, columnName, REQUIRED_COLUMNS } from "@/lib/league/roster-import/columns";
import type { RosterLayout, RosterQuestion } from "@/lib/league/roster-import/read";

interface Setting {
  about: RosterQuestion["about"];
  name: string;
  label: string;
  initial: string | number;
  options: Option[];
}

function settingsOf({ encoding, sheet, fileColumns, columns }: RosterLayout): Setting[] {
  const settings: Setting[] = [];
  if (encoding) {
    const options = encoding.options.map(({ name, label, sample }) => ({
      value: name,
      label: `${sample} (${label})`,
    }));
    settings.push({
      about: "encoding",
      name: "encoding",
      label: "Alphabet",
      initial: encoding.chosen,
      options,
    });
  }
  if (sheet) {
    const options = sheet.options.map(({ name, hidden }) => ({
      value: name,
      label: hidden ? `${name} (hidden)` : name,
    }));
    settings.push({
      about: "sheet",
      name: "sheet",
      label: "Sheet",
      initial: sheet.chosen,
      options,
    });
  }
  const places = fileColumns.flatMap(({ letter, heading, sample }, index) =>
    heading || sample
      ? { value: index, label: `${letter}: ${[heading, sample].filter(Boolean).join(" · ")}` }
      : [],
  );
  for (const column of places.length > 0 ? ALL_COLUMNS : []) {
    const none = REQUIRED_COLUMNS.includes(column) ? [] : [{ value: "none", label: "None" }];
    settings.push({
      about: column,
      name: `column.${column}`,
      label: `Column for ${columnName(column)}`,
      initial: columns[column] ?? "none",
      options: [...none, ...places],
    });
  }
  return settings;
}

/** What must be settled before the rows can be read, and below it what was settled without asking. */
export function RosterLayoutFields({ layout }: { layout: RosterLayout }): ReactNode {
  const settings = settingsOf(layout);
  const questionOf = ({ about }: Setting): string | undefined =>
    layout.questions.find((question) => question.about === about)?.text;
  const settled = settings.filter((setting) => !questionOf(setting));
  return (
    <>
      {settings.filter(questionOf).map((setting) => (
        <SelectField
          key={setting.name}
          name={setting.name}
          label={questionOf(setting) ?? ""}
          options={[{ value: "", label: "Choose…" }, ...setting.options]}
        />
      ))}
      {layout.notes.length > 0 && (
        <p className="text-sm wrap-anywhere text-muted">{layout.notes.join(" ")}</p>
      )}
      {settled.length > 0 && (
        <Disclosure summary="Change how the file is read">
          <div className="grid gap-4 sm:grid-cols-2 lg:grid-cols-3">
            {settled.map(({ name, label, initial, options }) => (
              <SelectField key={name} {...{ name, label, initial, options }} />
            ))}
          </div>
        </Disclosure>
      )}
    </>
  );
}
