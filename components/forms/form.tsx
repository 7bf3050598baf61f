"use client";

import clsx from "clsx";
import { unstable_rethrow } from "next/navigation";
import {
  createContext,
  startTransition,
  use,
  useActionState,
  useEffect,
  useRef,
  type FormEvent,
  type ReactNode,
} from "react";
import { Notice } from "@/components/ui/feedback";
import type { FormAction, FormState } from "./state";

const FormContext = createContext<FormState & { pending: boolean }>({ pending: false });
const ReadOnlyContext = createContext(false);

export function useForm<Data>(): FormState<Data> & { pending: boolean } {
  return use(FormContext) as FormState<Data> & { pending: boolean };
}

/** Greys out the forms below. The server refuses them regardless. */
export function ReadOnly({ when, children }: { when: boolean; children: ReactNode }): ReactNode {
  return <ReadOnlyContext value={when}>{children}</ReadOnlyContext>;
}

function describeLostCall(error: unknown): FormState<never> {
  // A redirect arrives as an error.
  unstable_rethrow(error);
  return {
    error:
      "The server did not take this: it may be unreachable, or this may be too large. What you typed is still here.",
  };
}

interface FormProps<Data> {
  action: FormAction<Data>;
  hidden?: Record<string, string | number>;
  /** Empty the fields after success, for a form that adds something or holds a secret. */
  clears?: boolean;
  inline?: boolean;
  children: ReactNode;
}

export function Form<Data>({
  action,
  hidden = {},
  clears,
  inline,
  children,
}: FormProps<Data>): ReactNode {
  // The first serves a page without JavaScript. The second can also outlive a lost connection.
  const [postedState, post] = useActionState(action, {});
  const [state, submit, pending] = useActionState(
    async (_: FormState<Data>, data: FormData) => action({}, data).catch(describeLostCall),
    postedState,
  );
  const form = useRef<HTMLFormElement>(null);

  // Left to itself, React would empty the form after a refusal too.
  function onSubmit(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    const data = new FormData(event.currentTarget, (event.nativeEvent as SubmitEvent).submitter);
    if (!pending) startTransition(() => submit(data));
  }

  useEffect(() => {
    if (state.done && clears) form.current?.reset();
    if (state.error) form.current?.querySelector<HTMLElement>("[aria-invalid=true]")?.focus();
  }, [state, clears]);

  return (
    <form ref={form} action={post} onSubmit={onSubmit} noValidate>
      <FormContext value={{ ...state, pending }}>
        {Object.entries(hidden).map(([name, value]) => (
          <input key={name} type="hidden" name={name} value={value} />
        ))}
        <fieldset
          disabled={use(ReadOnlyContext)}
          className={clsx("min-w-0", inline ? "flex flex-wrap items-center gap-2" : "space-y-4")}
        >
          {children}
          {state.error && (
            <Notice tone="bad" role="alert">
              {state.error}
            </Notice>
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
