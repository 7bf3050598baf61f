"use client";

import clsx from "clsx";
import { unstable_rethrow } from "next/navigation";
import {
  createContext,
  startTransition,
  use,
  useActionState,
  useEffect,
  useId,
  useRef,
  useState,
  type FormEvent,
  type ReactNode,
} from "react";
import { Notice } from "@/components/ui/feedback";
import { FORM_FIELD, type FormAction, type FormState } from "./state";

interface FormView<Data = unknown> extends FormState<Data> {
  pending: boolean;
  edits?: boolean;
  /** A new object for each save, until the next refusal. */
  saved?: object;
}

const FormContext = createContext<FormView>({ pending: false });
const ReadOnlyContext = createContext(false);
const DraftContext = createContext<FormState["values"]>(undefined);

export function useForm<Data>(): FormView<Data> {
  return use(FormContext) as FormView<Data>;
}

export function RestoredDraft({
  values,
  children,
}: Pick<FormState, "values"> & { children: ReactNode }): ReactNode {
  return <DraftContext value={values}>{children}</DraftContext>;
}

/** Greys out the forms below. The server refuses them regardless. */
export function ReadOnly({ when, children }: { when: boolean; children: ReactNode }): ReactNode {
  return <ReadOnlyContext value={when}>{children}</ReadOnlyContext>;
}

const RESTORED =
  "This is what you typed before your session expired. It is not saved yet: check it, and send it again.";

function describeLostCall(error: unknown): FormState<never> {
  // A redirect arrives as an error.
  unstable_rethrow(error);
  return {
    error:
      "The server did not take this: it may be unreachable, or this may be too large. What you typed is still here. Try again in a moment.",
  };
}

interface FormProps<Data> {
  action: FormAction<Data>;
  hidden?: Record<string, string | number>;
  /** Empty the fields after success, for a form that adds something or holds a secret. */
  clears?: boolean;
  /** It changes something stored, and its operation calls `mergeEdit()`. */
  edits?: boolean;
  inline?: boolean;
  children: ReactNode;
}

export function Form<Data>({
  action,
  hidden = {},
  clears,
  edits,
  inline,
  children,
}: FormProps<Data>): ReactNode {
  const id = useId();
  const draft = use(DraftContext);
  // The first serves a page without JavaScript. The second can also outlive a lost connection.
  const [postedState, post] = useActionState(
    action,
    draft?.[FORM_FIELD] === id ? { values: draft, error: RESTORED } : {},
  );
  const [state, submit, pending] = useActionState(
    async (_: FormState<Data>, data: FormData) => action({}, data).catch(describeLostCall),
    postedState,
  );
  const form = useRef<HTMLFormElement>(null);
  const focusedId = useRef("");

  // What went wrong here is old news once another form of the page is sent.
  const [outdated, setOutdated] = useState<FormState<Data>>();
  const shown: FormState<Data> =
    state === outdated ? { values: state.values, data: state.data } : state;
  useEffect(() => {
    if (!state.error) return;
    const outdate = ({ target }: Event): void => {
      if (target !== form.current) setOutdated(state);
    };
    document.addEventListener("submit", outdate);
    return () => document.removeEventListener("submit", outdate);
  }, [state]);

  // Left to itself, React would empty the form after a refusal too.
  function onSubmit(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    const data = new FormData(event.currentTarget, (event.nativeEvent as SubmitEvent).submitter);
    focusedId.current = document.activeElement?.id ?? "";
    if (!pending) startTransition(() => submit(data));
  }

  useEffect(() => {
    if (state.done && clears) form.current?.reset();
    // A save replaces the controls of an edit form, the one with the focus too.
    if (state.done && document.activeElement === document.body)
      document.getElementById(focusedId.current)?.focus();
    if (state.error) form.current?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
  }, [state, clears]);

  return (
    <form ref={form} action={post} onSubmit={onSubmit} noValidate>
      <FormContext value={{ ...shown, pending, edits, saved: state.done ? state : undefined }}>
        <input type="hidden" name={FORM_FIELD} value={id} />
        {Object.entries(hidden).map(([name, value]) => (
          <input key={name} type="hidden" name={name} value={value} />
        ))}
        <fieldset
          disabled={use(ReadOnlyContext)}
          className={clsx("min-w-0", inline ? "flex flex-wrap items-center gap-2" : "space-y-4")}
        >
          {children}
          {shown.error && (
            // Without JavaScript the page reloads at its top, and this brings the error into view.
            <div tabIndex={-1} autoFocus={state === postedState} className="outline-none">
              <Notice tone="bad" role="alert">
                {shown.error}
                {shown.signIn && (
                  <a
                    href={shown.signIn}
                    target="_blank"
                    className="mt-1 block w-fit font-semibold underline"
                  >
                    Sign in again in a new tab
                  </a>
                )}
              </Notice>
            </div>
          )}
        </fieldset>
      </FormContext>
    </form>
  );
}

interface SubmitProps {
  children: ReactNode;
  tone?: "primary" | "plain" | "danger";
  /** Sent as the field "intent", where a form has several buttons. */
  intent?: string;
}

export function Submit({ children, tone = "primary", intent }: SubmitProps): ReactNode {
  const { pending } = useForm();
  return (
    <button
      name={intent && "intent"}
      value={intent}
      aria-disabled={pending}
      className={clsx(
        "button",
        tone === "primary" && "button-primary",
        tone === "danger" && "button-danger",
      )}
    >
      {pending && (
        <span
          aria-hidden
          className="size-3.5 animate-spin rounded-full border-2 border-current border-t-transparent"
        />
      )}
      {children}
    </button>
  );
}
