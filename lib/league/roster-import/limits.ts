export const MAX_ROSTER_BYTES = 5 * 1024 * 1024;
export const MAX_ROSTER_ROWS = 10_000;
export const MAX_ROSTER_COLUMNS = 200;
/** A full roster of 10,000 rows takes about a quarter of this as .ods, the wordier format. */
export const MAX_UNPACKED_BYTES = 30 * 1024 * 1024;
export const MAX_WORKBOOK_CELLS = 300_000;
