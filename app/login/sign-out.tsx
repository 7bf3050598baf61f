import type { ReactNode } from "react";
import { Form, Submit } from "@/components/forms/form";
import { signOut } from "./actions";

export function SignOut(): ReactNode {
  return (
    <Form action={signOut} inline>
      <Submit tone="plain">Sign out</Submit>
    </Form>
  );
}
