import type { ReactNode } from "react";
import { siteSettings } from "@/app/_server/request";
import { TextField } from "@/components/forms/fields";
import { Form, Submit } from "@/components/forms/form";
import { Card } from "@/components/ui/layout";
import { STANDARD_ACCENT } from "@/lib/site/face/accent";
import { MAX_LOGO_MB } from "@/lib/site/face/draw-logo";
import { logoPath } from "@/lib/site/face/logo-files";
import { saveAccent, saveLogo } from "./actions";
import { LogoField } from "./logo-field";

export async function LookSettings(): Promise<ReactNode> {
  const { logo, accent } = await siteSettings();
  return (
    <Card id="look" title="Logo and colour">
      <Form action={saveLogo} clears edits>
        <div className="grid grid-cols-[auto_1fr] items-start gap-4">
          {/* eslint-disable-next-line @next/next/no-img-element -- It has its size already. */}
          <img
            alt="The league’s icon"
            src={logoPath("192", logo)}
            width={64}
            height={64}
            className="rounded-2xl border border-line"
          />
          <LogoField
            version={logo?.version ?? ""}
            hint={`For the header, browser tabs and phones’ home screens. PNG, JPEG, WebP or GIF, up to ${MAX_LOGO_MB} MB; a square of 512 pixels is best.`}
          />
        </div>
        <div className="flex flex-wrap gap-2">
          <Submit>Upload logo</Submit>
          {logo && (
            <Submit tone="plain" intent="remove">
              Remove logo
            </Submit>
          )}
        </div>
      </Form>
      <hr className="border-line" />
      <Form action={saveAccent} edits>
        <TextField
          name="accent"
          label="Colour"
          type="color"
          className="block h-10 w-24 cursor-pointer rounded-lg border border-control bg-card p-1"
          initial={accent ?? STANDARD_ACCENT}
          hint="For links and buttons. Choose any: it is darkened or lightened as far as it takes to stay easy to read."
        />
        <div className="flex flex-wrap gap-2">
          <Submit>Save colour</Submit>
          {accent && (
            <Submit tone="plain" intent="standard">
              Use the standard colour
            </Submit>
          )}
        </div>
      </Form>
    </Card>
  );
}
