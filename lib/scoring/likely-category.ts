import { fits, type HardwareKind, type Permitted } from "./hardware-kinds";

function narrowness({ make, type }: Permitted): number {
  return (make ? 2 : 0) + (type ? 1 : 0);
}

/**
 * The narrowest category that takes the hardware and has room, which leaves the open ones to
 * those who need them. If all are full it is the narrowest, so that a refusal can name it.
 */
export function likelyCategory<Category extends Permitted>(
  hardware: HardwareKind,
  categories: readonly Category[],
  hasRoom: (category: Category) => boolean,
): Category | undefined {
  const fitting = categories
    .filter((category) => fits(hardware, category))
    .sort((a, b) => narrowness(b) - narrowness(a));
  return fitting.find(hasRoom) ?? fitting[0];
}
