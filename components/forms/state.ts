export interface FormState<Data = unknown> {
  error?: string;
  /** Errors by field name. */
  fields?: Record<string, string>;
  /** What was typed, secrets aside, so that a page without JavaScript can show it again. */
  values?: Record<string, string>;
  data?: Data;
  done?: boolean;
}

export type FormAction<Data = unknown> = (
  previous: FormState<Data>,
  form: FormData,
) => Promise<FormState<Data>>;
