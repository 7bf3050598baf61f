"use client";

import clsx from "clsx";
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
  const [state, submit, pending] = useActionState(action, {});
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
    <form ref={form} action={submit} onSubmit={onSubmit} noValidate>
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
