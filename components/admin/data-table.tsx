"use client";

import {
  columnFilteringFeature,
  createColumnHelper,
  createFilteredRowModel,
  createPaginatedRowModel,
  createSortedRowModel,
  globalFilteringFeature,
  rowPaginationFeature,
  rowSortingFeature,
  sortFn_alphanumeric,
  sortFn_basic,
  tableFeatures,
  useTable,
} from "@tanstack/react-table";
import { useMemo, type ReactNode } from "react";
import { Empty, Scroller } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { Time, useHydrated } from "@/components/ui/time";
import { formatDuration, formatMultiplier, formatNumber } from "@/lib/core/format";
import { matchesWords } from "@/lib/core/search";

const PAGE_SIZE = 25;
const FIGURES = { number: formatNumber, multiplier: formatMultiplier, duration: formatDuration };

export interface DataColumn {
  key: string;
  header: string;
  kind?: keyof typeof FIGURES | "time";
}

/** With an `href`, the first cell is a link. */
export type DataRow = Record<string, string | number | null>;

const features = tableFeatures({
  rowSortingFeature,
  columnFilteringFeature,
  globalFilteringFeature,
  rowPaginationFeature,
  sortedRowModel: createSortedRowModel(),
  filteredRowModel: createFilteredRowModel(),
  paginatedRowModel: createPaginatedRowModel(),
});
const helper = createColumnHelper<typeof features, DataRow>();

function show(value: DataRow[string] | undefined, kind: DataColumn["kind"]): ReactNode {
  if (typeof value !== "number" || !kind) return value;
  return kind === "time" ? <Time at={new Date(value)} /> : FIGURES[kind](value);
}

const alignment = (kind: DataColumn["kind"]): string =>
  kind === "time" ? "whitespace-nowrap" : kind ? "figure" : "max-w-72";

export function DataTable({
  label,
  columns,
  rows,
  empty,
}: {
  label: string;
  columns: DataColumn[];
  rows: DataRow[];
  empty: string;
}): ReactNode {
  const definitions = useMemo(
    () =>
      helper.columns(
        columns.map(({ key, kind }) =>
          helper.accessor((row) => row[key] ?? "", {
            id: key,
            sortFn: kind ? sortFn_basic : sortFn_alphanumeric,
          }),
        ),
      ),
    [columns],
  );
  const table = useTable({
    features,
    columns: definitions,
    data: rows,
    initialState: { pagination: { pageIndex: 0, pageSize: PAGE_SIZE } },
    // A refresh of the data must not throw the reader back to the first page.
    autoResetPageIndex: false,
    globalFilterFn: (row, _column, search: string) =>
      matchesWords(
        search,
        columns.map(({ key, kind }) => (kind ? "" : row.original[key])).join("|"),
      ),
  });
  const hydrated = useHydrated();
  if (rows.length === 0) return <Empty>{empty}</Empty>;
  const matching = table.getFilteredRowModel().rows.length;

  function filter(search: string): void {
    table.setGlobalFilter(search);
    table.firstPage();
  }

  return (
    <>
      <div className="px-4 py-2 sm:px-5">
        <input
          type="search"
          aria-label={`Filter ${label}`}
          placeholder="Filter…"
          disabled={!hydrated}
          onChange={(event) => filter(event.target.value)}
          className="control max-w-sm"
        />
      </div>
      <Scroller label={label}>
        <table className="data w-max min-w-full">
          <thead>
            <tr>
              {columns.map(({ key, header, kind }) => {
                const column = table.getColumn(key);
                const sorted = column?.getIsSorted();
                return (
                  <th
                    key={key}
                    scope="col"
                    className={alignment(kind)}
                    aria-sort={sorted ? (sorted === "asc" ? "ascending" : "descending") : undefined}
                  >
                    <button
                      type="button"
                      className="py-1 whitespace-nowrap hover:text-ink"
                      onClick={column?.getToggleSortingHandler()}
                    >
                      {header}{" "}
                      <span aria-hidden>{sorted ? (sorted === "asc" ? "↑" : "↓") : ""}</span>
                    </button>
                  </th>
                );
              })}
            </tr>
          </thead>
          <tbody>
            {table.getRowModel().rows.map(({ id, original: row }) => (
              <tr key={id}>
                {columns.map(({ key, kind }, index) => (
                  <td key={key} className={alignment(kind)}>
                    {index === 0 && row.href ? (
                      <Link href={String(row.href)}>{row[key]}</Link>
                    ) : (
                      show(row[key], kind)
                    )}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Scroller>
      <div className="flex flex-wrap items-center gap-2 border-t border-line px-4 py-3 text-sm text-muted sm:px-5">
        <p role="status" className="grow">
          {matching === rows.length ? `${matching} in all` : `${matching} of ${rows.length}`}
          {table.getPageCount() > 1 &&
            `, page ${table.state.pagination.pageIndex + 1} of ${table.getPageCount()}`}
        </p>
        {table.getPageCount() > 1 && (
          <>
            <button
              type="button"
              className="button"
              disabled={!table.getCanPreviousPage()}
              onClick={() => table.previousPage()}
            >
              Previous
            </button>
            <button
              type="button"
              className="button"
              disabled={!table.getCanNextPage()}
              onClick={() => table.nextPage()}
            >
              Next
            </button>
          </>
        )}
      </div>
    </>
  );
}
