import type { Conflict } from "@/lib/core/refusal";

export interface FormState<Data = unknown> {
  error?: string;
  /** Errors by field name. */
  fields?: Record<string, string>;
  /** By field name, where someone else has changed it too. */
  conflicts?: Record<string, Conflict>;
  /** Where to sign in again, once the session has expired. */
  signIn?: string;
  /** What was typed, secrets aside, so that a page without JavaScript can show it again. */
  values?: Record<string, string>;
  data?: Data;
  done?: boolean;
}

export type FormAction<Data = unknown> = (
  previous: FormState<Data>,
  form: FormData,
) => Promise<FormState<Data>>;

/** The hidden field that tells the forms of a page apart. */
export const FORM_FIELD = "form.id";

/** What a browser without JavaScript sent after its session had expired. */
export interface Draft {
  path: string;
  values: Record<string, string>;
}
