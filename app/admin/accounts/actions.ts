"use server";

import { action } from "@/app/_server/action";
import { rememberDevice } from "@/app/_server/session";
import { changePassword, createAccount, removeAccount } from "@/lib/access/accounts";

export const addAccount = action("admin", async ({ app, actor, input }) => {
  await createAccount(app, actor, input);
  return { message: "Account added." };
});

export const setPassword = action("admin", async ({ app, actor, input, id }) => {
  if (!(await changePassword(app, actor, id(), input)))
    return { message: "The password stays as they set it." };
  // A new password voids the mark of every browser, and this one has just proved itself.
  if (actor.role === "admin" && actor.accountId === id()) await rememberDevice(actor.name);
  return { message: "Password changed. That account’s sessions have ended." };
});

export const deleteAccount = action("admin", async ({ app, actor, id }) => {
  await removeAccount(app, actor, id());
  return { message: "Account removed." };
});
