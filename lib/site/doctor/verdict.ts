export type Verdict = [verdict: "ok" | "note" | "problem", message: string];
