import { expect, test } from "vitest";
import { grouped } from "./wording.ts";

test.each([0, 7, 999, 1000, 70000, 1234567, 5e8, 1.2346, 1234.5])(
  "%d is grouped as English has it",
  (amount) => {
    expect(grouped(amount)).toBe(amount.toLocaleString("en"));
  },
);
