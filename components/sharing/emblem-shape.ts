import { fit } from "./lettering";

/** The proportions of the pages' `.emblem`, for a tile of this many pixels. */
export function emblemShape(
  size: number,
  letters: string,
): { radius: number; picture: number; fontSize: number } {
  const em = size / 1.75;
  return {
    radius: Math.round(0.5 * em),
    picture: Math.round(1.15 * em),
    fontSize: fit(letters, 0.82 * size, Math.round(0.75 * em), 1).size,
  };
}
