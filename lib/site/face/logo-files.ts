import type { Logo } from "@/lib/platform/settings/schema";

/** The pictures made of a logo. `margin` is the share of each side that a phone may cut off. */
export const LOGO_FILES = {
  header: { size: 84, margin: 0 },
  favicon: { size: 48, margin: 0 },
  apple: { size: 180, margin: 0 },
  "192": { size: 192, margin: 0 },
  "512": { size: 512, margin: 0 },
  // The largest square inside the circle that Android promises to show.
  maskable: { size: 512, margin: 0.22 },
};

export type LogoFile = keyof typeof LOGO_FILES;

export const LOGO_FILE_NAMES = Object.keys(LOGO_FILES) as LogoFile[];

/** Where one is served: the league's own, or else ours. */
export function logoPath(file: LogoFile, logo: Pick<Logo, "version"> | null): string {
  if (logo) return `/logo/${file}.png?v=${logo.version}`;
  return `/icons/${file === "header" ? "192" : file}.png`;
}

export function iconOf(
  file: LogoFile,
  logo: Logo | null,
): { url: string; sizes: string; type: string } {
  const { size } = LOGO_FILES[file];
  return { url: logoPath(file, logo), sizes: `${size}x${size}`, type: "image/png" };
}
