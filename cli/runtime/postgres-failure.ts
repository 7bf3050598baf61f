/** Windows' status codes for a library that is missing, too old, or for another processor. */
const NEEDS_RUNTIME = [0xc0000135, 0xc0000139, 0xc000007b];

/** Why one of Postgres's programs failed, also when it could not say so itself. */
export function explainFailure(
  code: number | null,
  signal: string | null,
  complaint: string,
  log: string,
): string {
  // The status can arrive as a negative number.
  const status = (code ?? 0) >>> 0;
  const ending = status > 0xffff ? `0x${status.toString(16).toUpperCase()}` : String(status);
  if (NEEDS_RUNTIME.includes(status))
    return `The embedded Postgres needs the Microsoft Visual C++ runtime (exit code ${ending}). Install it from https://aka.ms/vs/17/release/vc_redist.x64.exe, or set DATABASE_URL.`;
  const reason =
    complaint.trim().split(/\r?\n/)[0] || (signal ? `ended by ${signal}` : `exit code ${ending}`);
  return `The embedded Postgres failed (${reason}). See ${log}.`;
}
