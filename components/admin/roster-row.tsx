import type { ReactNode } from "react";
import { Checkbox, SecretField, SelectField, TextField } from "@/components/forms/fields";
import { Tag, type Tone } from "@/components/ui/feedback";
import { Disclosure } from "@/components/ui/layout";
import { ALL_COLUMNS, columnName, type Column } from "@/lib/league/roster-import/columns";
import type { PreviewRow } from "@/lib/league/roster-import/plan";

interface RowProps {
  row: PreviewRow;
  categories: string[];
}

const OUTCOMES: Record<PreviewRow["status"], [Tone, string]> = {
  new: ["good", "Will be added"],
  present: ["neutral", "Already there"],
  differs: ["warn", "Differs from the site"],
  "left out": ["neutral", "Left out"],
  error: ["bad", "Needs you"],
};

function CellField({ row, categories, column }: RowProps & { column: Column }): ReactNode {
  const initial = row.cells[column];
  const field = { name: `row.${row.line}.${column}`, label: columnName(column), initial };
  if (column === "passkey") {
    const isFaulty = row.problems.some((problem) => problem.column === column);
    return (
      <SecretField
        {...field}
        hint={isFaulty ? "32 letters or digits." : "Leave blank to keep it."}
      />
    );
  }
  if (column !== "category" && column !== "captain")
    return <TextField {...field} autoComplete="off" />;
  const [blank, ...known] =
    column === "category" ? ["From the hardware", ...categories] : ["Not given", "yes", "no"];
  const options = [...new Set(["", initial, ...known])].map((value) => ({
    value,
    label: value || blank,
  }));
  return <SelectField {...field} options={options} />;
}

function CellFields({ columns, ...props }: RowProps & { columns: Column[] }): ReactNode {
  if (columns.length === 0) return null;
  return (
    <div className="grid gap-3 sm:grid-cols-2 lg:grid-cols-3">
      {columns.map((column) => (
        <CellField key={column} column={column} {...props} />
      ))}
    </div>
  );
}

function CardChoice({ row }: { row: PreviewRow }): ReactNode {
  const typed = `“${row.cells.hardware}”`;
  const question =
    row.hardwareChoices.length > 1 ? `Which card is ${typed}?` : `Does ${typed} mean this card?`;
  return (
    <fieldset className="min-w-0">
      <legend className="font-medium text-bad">{question}</legend>
      <p className="sub">
        Their Folding@home client shows its full name. For another card, edit the line.
      </p>
      {row.hardwareChoices.map((name) => (
        <label key={name} className="flex items-center gap-2.5 py-1.5">
          <input
            type="radio"
            name={`row.${row.line}.card`}
            value={name}
            className="size-5 shrink-0"
          />
          {name}
        </label>
      ))}
    </fieldset>
  );
}

/** One person of a roster. What is at fault can be mended at once, and the rest on request. */
export function RosterRow({ row, categories }: RowProps): ReactNode {
  const [tone, outcome] = OUTCOMES[row.status];
  const asksCard = row.status === "error" && row.hardwareChoices.length > 0;
  const problems = row.problems.filter(({ column }) => !(asksCard && column === "hardware"));
  const faulty = ALL_COLUMNS.filter((own) => problems.some(({ column }) => column === own));
  const facts = [row.team, row.category, row.hardware, row.captain ? "Captain" : ""];
  const showsLeaveOut = row.status === "error" || row.leftOutByChoice;
  const leaveOut = (
    <Checkbox
      name={`row.${row.line}.leftOut`}
      label="Leave this row out"
      initial={row.leftOutByChoice}
    />
  );
  return (
    <li className="space-y-2 py-3 text-sm wrap-anywhere">
      <div className="flex items-start justify-between gap-3">
        <p>
          <bdi className="font-semibold">{row.displayName}</bdi>{" "}
          {row.foldingName !== row.displayName && (
            <bdi className="text-muted">({row.foldingName})</bdi>
          )}
          <span className="block text-muted">{facts.filter(Boolean).join(" · ")}</span>
          {row.remarks.length > 0 && <span className="sub">{row.remarks.join(" ")}</span>}
        </p>
        <span className="shrink-0">
          <Tag tone={tone}>{outcome}</Tag>
        </span>
      </div>
      {problems.map(({ message }) => (
        <p key={message} className="font-medium text-bad">
          {message}
        </p>
      ))}
      {row.participantId && row.status !== "present" && (
        <a
          className="link block w-fit"
          target="_blank"
          href={`/admin/participants/${row.participantId}`}
        >
          Open their page in a new tab
        </a>
      )}
      {asksCard && <CardChoice row={row} />}
      <CellFields {...{ row, categories }} columns={faulty} />
      {showsLeaveOut && leaveOut}
      <Disclosure summary={`Edit line ${row.line}`}>
        <CellFields
          {...{ row, categories }}
          columns={ALL_COLUMNS.filter((own) => !faulty.includes(own))}
        />
        {!showsLeaveOut && leaveOut}
      </Disclosure>
    </li>
  );
}
