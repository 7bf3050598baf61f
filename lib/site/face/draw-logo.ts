import type { Sharp } from "sharp";
import { formatNumber } from "@/lib/core/format";
import { fieldRefusal, isRefusal, type Refusal } from "@/lib/core/refusal";
import { LOGO_FILE_NAMES, LOGO_FILES, type LogoFile } from "./logo-files";

export const MAX_LOGO_MB = 3;
const MAX_SIDE = 4096;
const MIN_SIDE = 32;
/** Leaves the header of a phone room for the league's name. */
const WIDEST_HEADER = 3;
/** Keeps a logo without a background of its own off the edge of the one that it gets. */
const BREATHING_ROOM = 0.08;

/** PNG, JPEG, GIF and WebP. Nothing else reaches the decoder, which would read SVG too. */
const SIGNATURES = /^(89504e470d0a1a0a|ffd8ff|474946383[79]61|52494646.{8}57454250)/;

export interface DrawnLogo {
  aspect: number;
  files: [LogoFile, Buffer][];
}

interface Pixels {
  data: Buffer;
  info: { width: number; height: number };
}

interface Colour {
  r: number;
  g: number;
  b: number;
}

/** Unseen by the bundler, which would link to it from .next: `npm pack` drops such links. */
async function loadSharp(): Promise<typeof import("sharp").default> {
  return (await import(/* turbopackIgnore: true */ "sharp")).default;
}

function refuse(message: string): Refusal {
  return fieldRefusal("INVALID", "logo", message);
}

/** As RGBA, upright, and no larger than the largest icon. */
async function decode(bytes: Buffer): Promise<Pixels> {
  if (bytes.length > MAX_LOGO_MB * 1024 * 1024)
    throw refuse(
      `That file is larger than ${MAX_LOGO_MB} MB. Save a smaller copy and choose that.`,
    );
  if (!SIGNATURES.test(bytes.toString("hex", 0, 12)))
    throw refuse("That is not a PNG, JPEG, WebP or GIF picture. Save the logo as a PNG first.");
  const sharp = await loadSharp();
  try {
    // This reads only the file's head, so the size is known before any pixel is unpacked.
    const { width, height } = await sharp(bytes, { limitInputPixels: false }).metadata();
    if (Math.max(width, height) > MAX_SIDE || Math.min(width, height) < MIN_SIDE)
      throw refuse(
        `That picture is ${formatNumber(width)} × ${formatNumber(height)} pixels. Choose one with ${MIN_SIDE} to ${formatNumber(MAX_SIDE)} on each side.`,
      );
    const { size } = LOGO_FILES["512"];
    return await sharp(bytes, { limitInputPixels: MAX_SIDE ** 2, autoOrient: true })
      .resize(size, size, { fit: "inside" })
      .toColourspace("srgb")
      .ensureAlpha()
      .raw({ depth: "uchar" })
      .toBuffer({ resolveWithObject: true });
  } catch (error) {
    throw isRefusal(error) ? error : refuse("That picture is damaged or cut off. Save it again.");
  }
}

/** A logo's own background, or else one on which it shows in light and dark themes alike. */
function backgroundOf({ data }: Pixels): { background: Colour; isOwn: boolean } {
  const [r = 0, g = 0, b = 0, alpha] = data;
  if (alpha === 255) return { background: { r, g, b }, isOwn: true };
  let [light, all] = [0, 0];
  for (let at = 0; at < data.length; at += 4) {
    const opacity = data.readUInt8(at + 3);
    all += opacity;
    // Green stands in for brightness.
    if (data.readUInt8(at + 1) > 215) light += opacity;
  }
  const background = light > all / 2 ? { r: 18, g: 26, b: 41 } : { r: 255, g: 255, b: 255 };
  return { background, isOwn: false };
}

/** Draws every picture anew, so that nothing of the upload but its pixels is ever served. */
export async function drawLogo(bytes: Buffer): Promise<DrawnLogo> {
  const pixels = await decode(bytes);
  const sharp = await loadSharp();
  const raw = { width: pixels.info.width, height: pixels.info.height, channels: 4 } as const;
  const { background, isOwn } = backgroundOf(pixels);
  const aspect = Math.min(WIDEST_HEADER, Math.max(1, raw.width / raw.height));

  function draw(file: LogoFile): Sharp {
    const { size, margin } = LOGO_FILES[file];
    const width = file === "header" ? Math.round(size * aspect) : size;
    const edge = Math.round(size * Math.max(margin, isOwn ? 0 : BREATHING_ROOM));
    return sharp(pixels.data, { raw })
      .flatten({ background })
      .resize(width - 2 * edge, size - 2 * edge, { fit: "contain", background })
      .extend({ top: edge, bottom: edge, left: edge, right: edge, background })
      .png({ palette: true, effort: 3 });
  }

  const files: DrawnLogo["files"] = [];
  for (const file of LOGO_FILE_NAMES) files.push([file, await draw(file).toBuffer()]);
  return { aspect, files };
}
