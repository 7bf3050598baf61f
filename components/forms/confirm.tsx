import type { ReactNode } from "react";
import { Form, Submit } from "./form";
import type { FormAction } from "./state";

interface ConfirmProps {
  action: FormAction;
  hidden: Record<string, string | number>;
  label: string;
  confirm: string;
  /** What will happen. */
  children: ReactNode;
}

/** A step that cannot be undone opens first, says what it does, and then asks again. */
export function Confirm({ action, hidden, label, confirm, children }: ConfirmProps): ReactNode {
  return (
    <details>
      <summary className="w-fit py-1 text-sm font-semibold text-bad">{label}</summary>
      <Form action={action} hidden={hidden}>
        <p className="pt-1 text-sm text-muted">{children}</p>
        <Submit tone="danger">{confirm}</Submit>
      </Form>
    </details>
  );
}
