import { expect, test } from "vitest";
import { parseValue, type Declaration } from "../../engine/declaration.ts";
import { SETTINGS } from "../../run/settings.ts";
import { sliderStops } from "./slider-stops.ts";

test("every stop of every slider is a valid value, in rising order", () => {
  for (const [name, declaration] of Object.entries<Declaration>(SETTINGS)) {
    if (declaration.kind !== "number") continue;
    const stops = sliderStops(declaration);
    expect(stops.map((stop) => parseValue(declaration, stop, name))).toEqual(
      [...new Set(stops)].sort((a, b) => a - b),
    );
  }
});

test("λ1's slider has 0 and then a logarithmic run of round values", () => {
  const stops = sliderStops(SETTINGS.lambda1);
  expect(stops.slice(0, 3)).toEqual([0, 1e-5, 1.2e-5]);
  expect(stops.indexOf(1e-2) - stops.indexOf(1e-3)).toBe(stops.indexOf(1e-3) - stops.indexOf(1e-4));
});
