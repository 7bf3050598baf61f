import { refresh } from "next/cache";
import { headers } from "next/headers";
import { redirect, unstable_rethrow } from "next/navigation";
import type { FormAction, FormState } from "@/components/forms/state";
import { parseId } from "@/lib/core/fields";
import { logFailedRequest } from "@/lib/core/logging/failed-request";
import { found, isRefusal, Refusal } from "@/lib/core/refusal";
import { signInPath, type Area } from "@/lib/core/return-path";
import type { Actor } from "@/lib/platform/actor";
import { getApp, type App } from "@/lib/platform/app";
import { dropDraft, keepDraft } from "./draft";
import { dropFlash, setFlash } from "./flash";
import { noteChange } from "./jobs";
import { currentAddress, currentPath } from "./next-internals";
import { currentActor } from "./session";

export interface ActionContext {
  app: App;
  actor: Actor;
  /** The form's text fields. Operations parse them. */
  input: Record<string, string>;
  form: FormData;
  /** The field "id", which names what the action is about. */
  id(): number;
}

interface Success<Data> {
  message?: string;
  goTo?: string;
  data?: Data;
  /** Nothing was changed, so the form keeps what was typed. */
  preview?: boolean;
}

const SECRET_FIELD = /^\$|passkey|password|webhook|token/i;
const MAX_ECHO_LENGTH = 100_000;

function describeFailure(
  app: App,
  error: unknown,
  input: Record<string, string>,
): FormState<never> {
  if (!isRefusal(error)) {
    const id = logFailedRequest(app.log, { method: "POST", url: currentPath() }, error);
    return {
      error: `Something went wrong on the server. Check whether the change was made, then try again. Request id: ${id}`,
    };
  }
  const { fields = {}, conflicts } = error.details;
  if (error.code === "NOT_FOUND")
    return { error: `${error.message} Someone may have removed it: reload the page.`, fields };
  const names = Object.keys(fields);
  const allAreShown = names.length > 0 && names.every((name) => name in input);
  return {
    error:
      allAreShown && names.length > 1
        ? "Correct the fields shown in red, then try again."
        : error.message,
    fields,
    conflicts,
  };
}

async function askToSignIn(
  area: Area,
  values: Record<string, string>,
  isPlainPost: boolean,
): Promise<FormState<never>> {
  const signIn = signInPath(area, currentAddress());
  if (isPlainPost) {
    await keepDraft(values);
    redirect(signIn);
  }
  return {
    error:
      "Your session has expired, so this is not allowed until you sign in again. What you typed is still here: sign in, come back to this tab, and send it again.",
    signIn,
    values,
  };
}

/** Every server action is made by this: it checks the caller, reads the form and words the outcome. */
export function action<Data = unknown>(
  access: "anyone" | Area,
  run: (context: ActionContext) => Promise<Success<Data>>,
): FormAction<Data> {
  return async (_previous, form) => {
    const app = getApp();
    const entries =
      form instanceof FormData
        ? [...form].filter((entry): entry is [string, string] => typeof entry[1] === "string")
        : [];
    const input = Object.fromEntries(entries);
    const values = Object.fromEntries(
      entries.filter(
        ([name, value]) => !SECRET_FIELD.test(name) && value.length <= MAX_ECHO_LENGTH,
      ),
    );
    const isPlainPost = !(await headers()).has("next-action");
    try {
      // With JavaScript the toast sees to this itself.
      if (isPlainPost) await dropFlash();
      const actor = await currentActor();
      if (access !== "anyone" && actor.role !== access) {
        app.log.security.warn({ role: actor.role, needed: access }, "An action was refused");
        if (actor.role === "visitor") return await askToSignIn(access, values, isPlainPost);
        throw new Refusal(
          "FORBIDDEN",
          `You are not allowed to do that. Sign in as ${access === "admin" ? "an admin" : "a participant"}.`,
        );
      }
      if (access !== "anyone") await dropDraft();
      const { message, goTo, data, preview } = await run({
        app,
        actor,
        input,
        form,
        id: () => found(parseId(input.id ?? ""), "item"),
      });
      if (preview) return { data, values };
      noteChange(app);
      if (message) await setFlash(message);
      if (goTo) redirect(goTo);
      refresh();
      return { data, done: true };
    } catch (error) {
      unstable_rethrow(error);
      return { ...describeFailure(app, error, input), values };
    }
  };
}
