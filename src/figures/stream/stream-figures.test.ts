import { expect, test } from "vitest";
import type { Timeline } from "../../session/stream/timeline.ts";
import type { Figure, Mark } from "../figure.ts";
import { figureToSvg } from "../render/svg.ts";
import { LIGHT } from "../theme.ts";
import { clusterSharesFigure } from "./cluster-shares.ts";
import { outlierScoresFigure } from "./outlier-scores.ts";
import { timeText } from "./time-axis.ts";

const HOUR = 3_600_000;
const MARCH = Date.UTC(2026, 2, 1);
/** Four bins, of which three have come. The second lasts six times as long as the first. */
const TIMELINE: Timeline = {
  edges: Float64Array.of(0, 10, 20, 30, 40),
  times: {
    name: "taken",
    calendar: true,
    edges: Float64Array.of(0, 1, 7, 9, 10).map((h) => MARCH + h * HOUR),
  },
  skipped: 0,
  mean: Float32Array.of(0, 1, 0.5, NaN),
  peak: Float32Array.of(2, 9, 2.5, NaN),
  peakAt: Float64Array.of(3, 15, 22, 0),
  threshold: Float32Array.of(3, 3, 4, NaN),
  outliers: Int32Array.of(0, 2, 0, 0),
  updates: [18],
  counts: [Int32Array.of(10, 6, 2, 0), undefined, Int32Array.of(0, 4, 8, 0)],
};

const drawn = (figure: Figure) => figure.draw({ width: 600, height: 200, theme: LIGHT });

test("bins are as wide as they last, and only one with outliers has a dot", () => {
  const { marks, targets } = drawn(outlierScoresFigure(TIMELINE));
  const [first, second] = [0, 1].map((bin) => targets!.describe(bin));
  expect(second.box.width / first.box.width).toBeCloseTo(6);
  expect(second.label).toBe("Samples 11 to 20, 2026-03-01 01:00:00: highest score 9, 2 outliers");
  const { xy } = marks.find(
    (mark): mark is Mark & { kind: "points" } => mark.kind === "points" && mark.name === "outliers",
  )!;
  expect(xy).toHaveLength(2);
  expect(targets!.at(xy[0], xy[1])).toBe(1);
  expect(targets!.at(580, xy[1])).toBeUndefined();
});

test("the user's names reach the shares' key, tips and table, as text", () => {
  const figure = clusterSharesFigure(TIMELINE, { names: { 2: "<hot>" } });
  expect(figureToSvg(figure)).toContain("&lt;hot&gt;");
  expect(drawn(figure).targets!.describe(2).label).toMatch(/: <hot> 80 %, Cluster 0 20 %$/);
  const { columns, rows } = figure.table();
  expect(columns).toEqual([
    "first sample",
    "last sample",
    "taken",
    "samples in Cluster 0",
    "samples in <hot>",
  ]);
  expect(rows.at(-1)).toEqual([21, 30, "2026-03-01 07:00:00", 2, 8]);
});

test("a stream with nothing scored, or with no threshold, draws only finite numbers", () => {
  const none = new Float32Array(4).fill(NaN);
  const empty = { ...TIMELINE, mean: none, peak: none, threshold: none, counts: [], updates: [] };
  const unlimited = { ...TIMELINE, threshold: Float32Array.of(Infinity, Infinity, Infinity, NaN) };
  for (const figure of [
    outlierScoresFigure(empty),
    outlierScoresFigure(unlimited),
    clusterSharesFigure(empty, { names: {} }),
  ])
    expect(figureToSvg(figure)).not.toMatch(/NaN|Infinity/);
});

test.each([
  [MARCH, { calendar: true }, "2026-03-01"],
  [MARCH + 1250, { calendar: true }, "2026-03-01 00:00:01.250"],
  [13.5 * HOUR, { calendar: false, clock: true }, "13:30:00"],
  [2019, { calendar: false }, "2019"],
  [NaN, { calendar: true }, ""],
])("the time %d reads as its column wrote it", (time, column, text) => {
  expect(timeText(time, { name: "t", ...column })).toBe(text);
});
