import type { ReactNode } from "react";
import { siteSettings } from "@/app/_server/request";
import { Form, Submit } from "@/components/forms/form";
import { CredentialFields } from "@/components/forms/person-fields";
import { Card } from "@/components/ui/layout";
import { Link, OutsideLink } from "@/components/ui/link";
import { checkPasskey } from "./actions";
import { CheckResult } from "./check-result";

export async function GetReady(): Promise<ReactNode> {
  const { teamNumber } = await siteSettings();
  return (
    <Card title="1. Get ready">
      <div className="prose text-sm">
        <ol>
          <li>
            <OutsideLink href="https://apps.foldingathome.org/getpasskey">
              Get a passkey
            </OutsideLink>{" "}
            from Folding@home. It is a private code of 32 characters that tells your points from
            everyone else’s. Use it only on the one GPU or CPU that you compete with; for a second
            passkey, give another e-mail address.
          </li>
          <li>
            In the Folding@home client, enter your name, that passkey and{" "}
            {teamNumber === null ? (
              "our Folding@home team number, which the organiser can give you"
            ) : (
              <>
                team number <b>{teamNumber}</b>
              </>
            )}
            . Do not link the client to an account, or it goes back to the account’s passkey.{" "}
            <Link href="/join/setup">Set up your client, step by step</Link>
          </li>
          <li>Finish one work unit, and give Folding@home an hour to count it.</li>
        </ol>
      </div>
      <Form action={checkPasskey}>
        <CredentialFields />
        <Submit tone="plain">Check name and passkey</Submit>
        <CheckResult />
      </Form>
    </Card>
  );
}
