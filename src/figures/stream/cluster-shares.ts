import { scaleLinear, sum } from "d3";
import { count } from "../../data/wording.ts";
import { clusterName, type Naming } from "../../session/clusters/naming.ts";
import type { Timeline } from "../../session/stream/timeline.ts";
import type { Figure, Mark } from "../figure.ts";
import { leftAxis, ticksOf } from "../parts/axes.ts";
import { legend, type LegendEntry } from "../parts/legend.ts";
import { clusterColor } from "../theme.ts";
import { binColumns, binText, timeAxis } from "./time-axis.ts";

/** A share is taken over about so many samples, or a twentieth of a shorter stream; fewer would show only chance. */
const SMOOTHED_SAMPLES = 200;
const NAMED_IN_A_TIP = 4;

interface Shown {
  names: Naming["names"];
  /** Where the run stands, if that is before the end of what is shown. */
  position?: number;
}

/** Each cluster's share of the samples as they came, stacked. */
export function clusterSharesFigure(timeline: Timeline, { names, position }: Shown): Figure {
  const { edges, updates } = timeline;
  const clusters = timeline.counts.flatMap((counts, cluster) =>
    counts ? [{ counts, name: clusterName({ names }, cluster), color: clusterColor(cluster) }] : [],
  );
  const totals = Array.from(edges.subarray(1), (_, bin) => sum(clusters, ({ counts }) => counts[bin]));
  const bins = [...totals.keys()].filter((bin) => totals[bin] > 0);
  const span = edges[edges.length - 1] - edges[0];
  const reach = Math.round((Math.min(SMOOTHED_SAMPLES, span / 20) * totals.length) / span / 2);
  const around = (values: ArrayLike<number>, bin: number) => {
    let total = 0;
    for (let near = bin - reach; near <= bin + reach; near++)
      total += (values[near] ?? 0) * (reach + 1 - Math.abs(near - bin));
    return total;
  };
  const shares = clusters.map(({ counts }) =>
    bins.map((bin) => (100 * around(counts, bin)) / around(totals, bin)),
  );
  function describe(bin: number): string {
    const largest = clusters
      .map(({ name }, k) => ({ name, share: Math.round(shares[k][bin]) }))
      .filter(({ share }) => share > 0)
      .sort((a, b) => b.share - a.share)
      .slice(0, NAMED_IN_A_TIP);
    return `${binText(timeline, bin)}: ${largest.map(({ name, share }) => `${name} ${share} %`).join(", ")}`;
  }
  return {
    title: "Cluster shares",
    description: `The shares of ${count(clusters.length, "cluster")} along the stream.`,
    heightFor: (width) => Math.max(190, 0.3 * width),
    draw(frame) {
      const { theme } = frame;
      const entries: LegendEntry[] = [
        ...(updates.length
          ? [{ label: "dictionary update", shape: "wedge" as const, radius: 3, fill: theme.ink }]
          : []),
        ...clusters.map(({ name, color }) => ({
          label: name,
          shape: "square" as const,
          radius: 4.5,
          fill: color,
        })),
      ];
      const key = legend(entries, { x: 8, y: 2, width: frame.width - 16 }, theme, 2);
      const axis = timeAxis(timeline, frame, key.height + 16);
      const { box, x } = axis;
      const y = scaleLinear([0, 100], [box.y + box.height, box.y]);
      const places = bins.map((bin) => x(edges[bin] + totals[bin] / 2));
      const [start, end] = [box.x, x(edges[0] + sum(totals))];
      const edge = (heights: number[]) => [
        [start, y(heights[0])],
        ...heights.map((height, i) => [places[i], y(height)]),
        [end, y(heights[heights.length - 1])],
      ];
      let below = bins.map(() => 0);
      const areas = clusters.map(({ color }, k): Mark => {
        const above = below.map((height, i) => height + shares[k][i]);
        const xy = [...edge(above), ...edge(below).reverse()].flat();
        below = above;
        return { kind: "line", xy, closed: true, fill: color };
      });
      const marks: Mark[] = [
        ...key.marks,
        ...areas,
        {
          kind: "points",
          xy: updates.flatMap((at) => [x(at), box.y - 6]),
          shape: "wedge",
          radius: 3,
          fill: theme.ink,
        },
        ...axis.cursor(position),
        ...axis.marks,
        ...leftAxis(box, ticksOf(y, { ticks: [0, 50, 100] }), "Share (%)", theme),
      ];
      return { marks, targets: axis.targets(bins.length, describe) };
    },
    table() {
      const leading = binColumns(timeline);
      return {
        columns: [...leading.names, ...clusters.map(({ name }) => `samples in ${name}`)],
        rows: bins.map((bin) => [...leading.of(bin), ...clusters.map(({ counts }) => counts[bin])]),
      };
    },
  };
}
