import { count } from "../../data/wording.ts";
import type { Timeline } from "../../session/stream/timeline.ts";
import type { Figure, Mark } from "../figure.ts";
import { formatNumber, gridLines, leftAxis, makeScale, ticksOf } from "../parts/axes.ts";
import { legend, type LegendEntry } from "../parts/legend.ts";
import { binColumns, binText, timeAxis } from "./time-axis.ts";

const LABEL = "Outlier score";
const DASH = [5, 3];

export interface Marked {
  /** Where the run stands, if that is before the end of what is shown. */
  position?: number;
  selected?: { position: number; score: number };
}

/** The score along the stream, with its threshold. Each bin shows its mean and its highest. */
export function outlierScoresFigure(timeline: Timeline, { position, selected }: Marked = {}): Figure {
  const { edges, mean, peak, peakAt, threshold, outliers } = timeline;
  const bins = [...mean.keys()].filter((bin) => !Number.isNaN(mean[bin]));
  const flagged = outliers.reduce((all, some) => all + some, 0);
  const describe = (bin: number) =>
    `${binText(timeline, bin)}: highest score ${formatNumber(peak[bin])}, ${count(outliers[bin], "outlier")}`;
  return {
    title: LABEL,
    description: `The outlier score along the stream, with ${count(flagged, "sample")} above its threshold.`,
    heightFor: (width) => Math.max(170, 0.3 * width),
    draw(frame) {
      const { theme } = frame;
      const alarm = theme.signed[1];
      const entries: LegendEntry[] = [
        { label: "mean", stroke: theme.accent },
        { label: "highest", shape: "square", radius: 5, fill: theme.accent, opacity: 0.3 },
        { label: "threshold", stroke: theme.ink, dash: DASH, strokeWidth: 1 },
        { label: "outlier", shape: "circle", fill: alarm },
      ];
      const key = legend(entries, { x: 8, y: 2, width: frame.width - 16 }, theme);
      const axis = timeAxis(timeline, frame, key.height + 12);
      const { box, x } = axis;
      const heights = bins.flatMap((bin) => [mean[bin], peak[bin], threshold[bin]]);
      const y = makeScale({ label: LABEL }, [-1, 4, ...heights], [box.y + box.height, box.y]);
      const ticks = ticksOf(y, {}, 36);
      const steps = (values: Float32Array, own = bins) =>
        own.flatMap((bin) => [
          [x(edges[bin]), y(values[bin])],
          [x(edges[bin + 1]), y(values[bin])],
        ]);
      const means = bins.map((bin) => [x((edges[bin] + edges[bin + 1]) / 2), y(mean[bin])]);
      const dots = bins
        .filter((bin) => outliers[bin] > 0)
        .flatMap((bin) => [x(peakAt[bin] + 0.5), y(peak[bin])]);
      const limited = bins.filter((bin) => Number.isFinite(threshold[bin]));
      const data: Mark[] = [
        {
          kind: "line",
          xy: [...steps(peak), ...means.toReversed()].flat(),
          closed: true,
          fill: theme.accent,
          opacity: 0.3,
        },
        { kind: "line", xy: means.flat(), stroke: theme.accent, strokeWidth: 1.25 },
        { kind: "line", xy: steps(threshold, limited).flat(), stroke: theme.ink, dash: DASH },
        { kind: "points", xy: dots, radius: 2.75, fill: alarm, name: "outliers" },
      ];
      const ring: Mark[] = selected
        ? [
            {
              kind: "points",
              xy: [x(selected.position + 0.5), y(selected.score)],
              radius: 6.5,
              stroke: theme.ink,
              strokeWidth: 1.5,
            },
          ]
        : [];
      return {
        marks: [
          ...key.marks,
          ...gridLines(box, ticks, theme),
          ...(bins.length ? data : []),
          ...axis.cursor(position),
          ...axis.marks,
          ...leftAxis(box, ticks, LABEL, theme),
          ...ring,
        ],
        targets: axis.targets(bins.length, describe),
      };
    },
    table() {
      const leading = binColumns(timeline);
      return {
        columns: [...leading.names, "mean score", "highest score", "threshold", "outliers"],
        rows: bins.map((bin) => [...leading.of(bin), mean[bin], peak[bin], threshold[bin], outliers[bin]]),
      };
    },
  };
}
