import type { ReactNode } from "react";
import { requireAccount } from "@/app/_server/session";
import { Confirm } from "@/components/forms/confirm";
import { SecretField, SelectField, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Tag } from "@/components/ui/feedback";
import { Card, Columns, Disclosure, PageHeader } from "@/components/ui/layout";
import { listAccounts, MIN_PASSWORD_LENGTH, type Account } from "@/lib/access/accounts";
import { getApp } from "@/lib/platform/app";
import { addAccount, deleteAccount, setPassword } from "./actions";

export const metadata = { title: "Accounts" };

const PASSWORD_HINT = `At least ${MIN_PASSWORD_LENGTH} characters.`;
const ROLES = [
  { value: "read-only", label: "Read-only: sees everything but passkeys" },
  { value: "admin", label: "Admin" },
];

function AccountCard({
  account: { id, name, role, fixedBy, passwordVersion },
}: {
  account: Account;
}): ReactNode {
  return (
    <Card
      title={name}
      actions={
        <Tag tone={role === "admin" ? "info" : undefined}>
          {role === "admin" ? "Admin" : "Read-only"}
        </Tag>
      }
    >
      {fixedBy ? (
        <p className="text-sm text-muted">
          The server’s environment fixes this account’s name and password. Change them there, and
          restart.
        </p>
      ) : (
        <>
          <Disclosure summary="Change password…">
            <Form action={setPassword} hidden={{ id }} clears edits>
              <SecretField
                name="password"
                label="New password"
                version={passwordVersion}
                hint={`${PASSWORD_HINT} The account is signed out everywhere.`}
              />
              <Submit>Change password</Submit>
            </Form>
          </Disclosure>
          <Confirm action={deleteAccount} hidden={{ id }} label="Remove account…" confirm="Remove">
            Its sessions end at once. The audit trail keeps its name.
          </Confirm>
        </>
      )}
    </Card>
  );
}

export default async function AccountsPage(): Promise<ReactNode> {
  await requireAccount();
  const accounts = await listAccounts(getApp());
  return (
    <>
      <PageHeader title="Accounts" />
      <Columns>
        <div className="space-y-4">
          {accounts.map((account) => (
            <AccountCard key={account.id} account={account} />
          ))}
        </div>
        <Card title="Add an account">
          <Form action={addAccount} clears>
            <TextField name="name" label="User name" autoComplete="off" />
            <SecretField name="password" label="Password" hint={PASSWORD_HINT} />
            <SelectField name="role" label="Role" options={ROLES} initial="read-only" />
            <Submit>Add account</Submit>
          </Form>
        </Card>
      </Columns>
    </>
  );
}
