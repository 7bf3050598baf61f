import type { ReactNode } from "react";
import type { Logo } from "@/lib/platform/settings/schema";
import { logoPath } from "@/lib/site/face/logo-files";

const HEIGHT = 28;

/** Decoration: the league's name stands beside it. Without a logo, our own in the league's colour. */
export function SiteLogo({ logo }: { logo: Logo | null }): ReactNode {
  if (logo)
    return (
      // eslint-disable-next-line @next/next/no-img-element -- It was sized when it was uploaded.
      <img
        alt=""
        src={logoPath("header", logo)}
        width={Math.round(HEIGHT * logo.aspect)}
        height={HEIGHT}
        className="shrink-0 rounded-md"
      />
    );
  return (
    <svg aria-hidden viewBox="0 0 32 32" className="size-7 shrink-0 rounded-[7px] bg-accent">
      <path
        d="M6 23l6-9 5 6 9-12"
        className="fill-none stroke-on-accent stroke-3"
        strokeLinecap="round"
        strokeLinejoin="round"
      />
    </svg>
  );
}
