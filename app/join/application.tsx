import type { ReactNode } from "react";
import { FieldRow, SecretField, SelectField, TextArea, TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { slotOptions, WhenField } from "@/components/requests/slot-fields";
import { Notice } from "@/components/ui/feedback";
import { Card } from "@/components/ui/layout";
import { Link } from "@/components/ui/link";
import { count, formatMultiplier, formatNumber } from "@/lib/core/format";
import type { Hardware } from "@/lib/league/hardware/queries";
import { APPLICANT_RETENTION_DAYS } from "@/lib/league/requests/applicants";
import type { Profile } from "@/lib/league/requests/profile";
import { freeSlotsFor, slotsFor, type Slots } from "@/lib/league/requests/slots";
import { apply } from "./actions";

interface ApplicationProps {
  hardware: Hardware;
  slots: Slots[];
  /** What they gave last time, if they are applying again. */
  earlier?: Profile;
}

function Details({ hardware, slots, earlier }: ApplicationProps): ReactNode {
  const options = slotOptions(slotsFor(slots, hardware), "waiting list");
  const free = freeSlotsFor(slots, hardware).length;
  return (
    <Card title="3. Apply" hint="Your name and passkey are checked with Folding@home at once.">
      {free === 0 && (
        <Notice tone="warn">
          Every slot for this hardware is taken, but you can join the waiting list. When one comes
          free, in this team or another, the organiser can give it to you.
        </Notice>
      )}
      <Form action={apply} hidden={{ hardwareId: hardware.id }}>
        <SelectField
          name="slot"
          label="Team"
          options={options}
          initial={options[0]?.value}
          hint={
            free > 0
              ? `${count(free, "choice has", "choices have")} room for your hardware.`
              : "The one that you would like best."
          }
        />
        <TextField
          name="displayName"
          label="Display name"
          initial={earlier?.displayName}
          hint="What everyone sees on the standings."
        />
        <FieldRow>
          <TextField
            name="foldingName"
            label="Folding name"
            initial={earlier?.foldingName}
            hint="Exactly as in the client."
            autoComplete="username"
            autoCapitalize="none"
          />
          <SecretField
            name="passkey"
            label="Passkey"
            hint="Never shown. You also sign in with it."
          />
        </FieldRow>
        <TextField
          name="contact"
          label="Contact"
          hint="Optional: an e-mail address, or your Discord or forum name."
          autoCapitalize="none"
        />
        <TextArea
          name="message"
          label="Message"
          hint={`Optional, up to 1,000 characters. Only the organisers see your contact and message. Both are erased ${APPLICANT_RETENTION_DAYS} days after your application is closed.`}
        />
        <FieldRow>
          <TextField
            name="profileLink"
            label="Profile link"
            type="url"
            initial={earlier?.profileLink}
            hint="Optional, and public."
          />
          <TextField
            name="liveStatsLink"
            label="Live stats link"
            type="url"
            initial={earlier?.liveStatsLink}
            hint="Optional, and public."
          />
        </FieldRow>
        {free > 0 && <WhenField />}
        <Submit>{free > 0 ? "Apply" : "Join the waiting list"}</Submit>
      </Form>
    </Card>
  );
}

export function Application(props: ApplicationProps): ReactNode {
  const { hardware, slots } = props;
  return (
    <>
      <Notice>
        <b>{hardware.displayName}</b> averages {formatNumber(hardware.averagePpd)} points a day, so
        its multiplier is <b>{formatMultiplier(hardware.multiplier)}</b>.{" "}
        <Link href="/join">Pick other hardware, or see how to get a passkey</Link>
      </Notice>
      {slotsFor(slots, hardware).length > 0 ? (
        <Details {...props} />
      ) : (
        <Notice tone="warn">
          {slots.length === 0
            ? "This league has no teams yet. Come back when the organiser has added them."
            : "No category of this league takes this hardware. Pick other hardware, or ask the organiser."}
        </Notice>
      )}
    </>
  );
}
