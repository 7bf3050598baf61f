import { expect, test } from "vitest";
import { withoutCorrected } from "@/lib/scoring/corrections";

const moved = (time, multiplied) => ({ at: new Date(`2031-${time}Z`), multiplied });

test("a deduction from a past month reaches a gain that was read after its end", () => {
  const [late, early] = [moved("04-01T00:55", 700), moved("03-10T00:55", 900)];
  expect(withoutCorrected([late, early], [moved("03-31T23:59:59.999", -700)])).toEqual([early]);
});
