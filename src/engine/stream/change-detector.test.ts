import { expect, test } from "vitest";
import { DEFAULT_SETTINGS } from "../../run/settings.ts";
import { ChangeDetector } from "./change-detector.ts";
import { RefitSchedule } from "./refit-schedule.ts";

/** Feeds counts of ten distant samples that each take the given number of samples, and tells which called for an update. */
function updates(spans, { warmup = 0, renewedAt = -1 } = {}) {
  const detector = new ChangeDetector(
    "oensc-b",
    { ...DEFAULT_SETTINGS, period: 10 },
    new RefitSchedule(1e6, warmup),
    warmup,
  );
  let at = 0;
  return spans.flatMap((span, i) => {
    if (i === renewedAt) detector.dictionaryChanged();
    const { update } = detector.scan(at, new Float32Array(span).fill(1, span - 10), 0.5);
    at += span;
    return update ? [i] : [];
  });
}

test("distant samples that come 1.4 times faster than one in ten are a burst", () => {
  expect(updates([72, 71])).toEqual([1]);
});

test("a steady stream's own rate of distant samples takes the place of one in ten", () => {
  expect(updates([80, 80, 80, 65, 50])).toEqual([4]);
});

test("few distant samples do not make the detector more nervous", () => {
  expect(updates([200, 200, 200, 80])).toEqual([]);
});

test("a slow drift is not taken for the normal rate", () => {
  const spans = Array.from({ length: 50 }, (_, i) => 100 - i);
  expect(spans[updates(spans)[0]]).toBe(68);
});

test("the rate is learnt neither from the warm-up nor from an earlier dictionary", () => {
  expect(updates([80, 80, 80, 65], { warmup: 240 })).toEqual([3]);
  expect(updates([80, 80, 80, 65], { renewedAt: 3 })).toEqual([3]);
});
