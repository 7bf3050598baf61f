import clsx from "clsx";
import type { ReactNode } from "react";

export interface TableColumn<Row> {
  header: string;
  cell(row: Row): ReactNode;
  /** "name" is the row's heading; a "figure" aligns right; a "narrow" one takes no spare width. */
  kind?: "name" | "figure" | "narrow";
  /** Left out on phones, where another cell should repeat what matters. */
  wide?: boolean;
  /** Makes the heading a link to the table in this column's order, the most first. */
  order?: { href: string; current: boolean };
}

interface TableProps<Row> {
  label: string;
  columns: (TableColumn<Row> | false | undefined)[];
  rows: readonly Row[];
  footer?: Row;
  /** For a short table that explains itself: only screen readers get the headings. */
  quiet?: true | "on phones";
}

/** A plain table, rendered on the server. */
export function Table<Row>({
  label,
  columns: given,
  rows,
  footer,
  quiet,
}: TableProps<Row>): ReactNode {
  const columns = given.flatMap((column) => column || []);
  const classes = columns.map(
    ({ kind, wide }) =>
      clsx(
        kind === "figure" && "figure",
        kind === "narrow" && "w-px whitespace-nowrap",
        wide && "wide",
      ) || undefined,
  );
  const cells = (row: Row): ReactNode =>
    columns.map(({ kind, cell }, index) =>
      kind === "name" ? (
        <th key={index} scope="row" className={classes[index]}>
          {cell(row)}
        </th>
      ) : (
        <td key={index} className={classes[index]}>
          {cell(row)}
        </td>
      ),
    );
  return (
    <table className="data" aria-label={label}>
      <thead className={quiet && (quiet === true ? "sr-only" : "max-md:sr-only")}>
        <tr>
          {columns.map(({ header, order }, index) => (
            <th
              key={index}
              scope="col"
              className={classes[index]}
              aria-sort={order?.current ? "descending" : undefined}
            >
              {order ? (
                <a href={order.href} rel="nofollow">
                  {header}
                </a>
              ) : (
                header
              )}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row, index) => (
          <tr key={index}>{cells(row)}</tr>
        ))}
      </tbody>
      {footer && (
        <tfoot>
          <tr>{cells(footer)}</tr>
        </tfoot>
      )}
    </table>
  );
}

/** A second line in a cell, for phones, with what the wide columns say. */
export function OnPhones({ children }: { children: ReactNode }): ReactNode {
  return <span className="sub md:hidden">{children}</span>;
}
