import { format } from "d3";
import { METHODS } from "../../run/methods.ts";
import type { MethodId } from "../../run/settings.ts";
import type { CurvePoint, Curves } from "../../session/snapshot.ts";
import type { LineChart, Series } from "../charts/line-chart.ts";
import { methodStyle } from "../parts/method-style.ts";
import { DASHES, LIGHT, type Theme } from "../theme.ts";

export type Clock = "position" | "seconds";

export interface NamedCurve {
  name: string;
  points: CurvePoint[];
}

export interface Accuracy {
  method: MethodId;
  curves: Curves;
  earlier: readonly NamedCurve[];
  clock: Clock;
  samples: number;
  labelled: boolean;
  /** The stream position of the selected sample. */
  selected?: number;
}

/** ACC on arrival along the stream or, without true labels, the share of code weight inside the blocks. */
export function accuracyChart(accuracy: Accuracy, theme: Theme = LIGHT): LineChart {
  const { curves, clock, labelled, selected } = accuracy;
  const series = ({ name, points }: NamedCurve): Series => ({
    name,
    x: points.map((point) => point[clock]),
    y: points.map((point) => 100 * point.value),
  });
  const reached =
    selected === undefined ? undefined : curves.points.find(({ position }) => position > selected);
  return {
    title: labelled ? "Accuracy" : "Cluster quality",
    x:
      clock === "seconds"
        ? { label: "Compute time (s)" }
        : { label: "Samples", domain: [0, accuracy.samples], format: format(",") },
    y: { label: labelled ? "ACC on arrival (%)" : "Weight inside the blocks (%)", domain: [0, 100] },
    series: [
      ...accuracy.earlier.map((curve, i) => ({
        ...series(curve),
        color: theme.muted,
        dash: DASHES[i % DASHES.length],
        faint: true,
      })),
      {
        ...series({ name: METHODS[accuracy.method].name, points: curves.points }),
        ...methodStyle(accuracy.method),
      },
    ],
    rules: [
      {
        name: "dictionary update",
        x: curves.updates.map((event) => event[clock]),
        color: theme.ink,
        short: true,
      },
      {
        name: "slider move",
        x: curves.moves.map((event) => event[clock]),
        color: theme.signed[1],
        dash: [3, 3],
      },
      {
        name: "selected sample",
        x: selected === undefined ? [] : [clock === "position" ? selected : (reached?.seconds ?? [])].flat(),
        color: theme.muted,
      },
    ],
  };
}
