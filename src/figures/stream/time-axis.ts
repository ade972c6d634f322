import { bisectRight, scaleLinear, scaleUtc, utcFormat } from "d3";
import { grouped } from "../../data/wording.ts";
import type { TimeColumn, Timeline } from "../../session/stream/timeline.ts";
import { inset, type Box, type Frame, type Mark, type Targets } from "../figure.ts";
import { bottomAxis, ticksOf, type Tick } from "../parts/axes.ts";

// The axis that the figures of a stream share, so that they line up one under the other.

const MARGINS = { right: 28, bottom: 38, left: 50 };
const DAY = 86_400_000;

/** A time as the file might have written it. */
export function timeText(time: number | undefined, column?: TimeColumn): string {
  if (time === undefined || !Number.isFinite(time) || !column) return "";
  if (!column.calendar && !column.clock) return String(Number(time.toPrecision(15)));
  const clock = Math.round(time) % 1000 ? "%H:%M:%S.%L" : "%H:%M:%S";
  const pattern = column.clock ? clock : time % DAY ? `%Y-%m-%d ${clock}` : "%Y-%m-%d";
  return utcFormat(pattern)(new Date(Math.round(time)));
}

/** Such as "samples 101 to 200, 2024-03-01 10:00:00". */
export function binText({ edges, times, skipped }: Timeline, bin: number): string {
  const [first, last] = [edges[bin] + 1, edges[bin + 1]].map((at) => grouped(at + skipped));
  const samples = first === last ? `Sample ${first}` : `Samples ${first} to ${last}`;
  return times ? `${samples}, ${timeText(times.edges[bin], times)}` : samples;
}

/** The leading columns of a table with a row for each bin. */
export function binColumns({ edges, times, skipped }: Timeline) {
  return {
    names: ["first sample", "last sample", ...(times ? [times.name] : [])],
    of: (bin: number) => [
      edges[bin] + 1 + skipped,
      edges[bin + 1] + skipped,
      ...(times ? [timeText(times.edges[bin], times)] : []),
    ],
  };
}

function timeTicks(domain: number[], box: Box, dated: boolean): Tick[] {
  const scale = scaleUtc(domain, [box.x, box.x + box.width]);
  const dates = scale.ticks(Math.max(2, box.width / 90));
  const step = Number(dates[1]) - Number(dates[0]);
  const pattern = (date: Date) => {
    if (step >= 365 * DAY) return "%Y";
    if (step >= 28 * DAY) return "%b %Y";
    if (dated && Number(date) % DAY === 0) return "%-d %b";
    return step < 1000 ? "%M:%S.%L" : step < 60_000 ? "%H:%M:%S" : "%H:%M";
  };
  return dates.map((date) => ({ at: scale(date), label: utcFormat(pattern(date))(date) }));
}

export interface TimeAxis {
  box: Box;
  /** The pixel of a stream position. */
  x(position: number): number;
  marks: Mark[];
  /** Veils what lies after a position. */
  cursor(position?: number): Mark[];
  /** The first `count` bins as targets. */
  targets(count: number, label: (bin: number) => string): Targets;
}

export function timeAxis(timeline: Timeline, frame: Frame, top: number): TimeAxis {
  const { edges, times, skipped } = timeline;
  const { theme } = frame;
  const box = inset(frame, top, MARGINS.right, MARGINS.bottom, MARGINS.left);
  const values = times?.edges ?? edges.map((at) => at + skipped);
  const domain = [values[0], values[values.length - 1]];
  const scale = scaleLinear(domain, [box.x, box.x + box.width]);
  const pixels = Array.from(values, scale);
  const x = scaleLinear(edges, pixels).clamp(true);
  const since = times?.calendar && `${times.name} (UTC), from ${utcFormat("%-d %b %Y")(new Date(domain[0]))}`;
  const ticks =
    times?.calendar || times?.clock ? timeTicks(domain, box, times.calendar) : ticksOf(scale, {}, 90);
  return {
    box,
    x,
    marks: bottomAxis(box, ticks, since || (times?.name ?? "Samples"), theme),
    cursor(position) {
      if (position === undefined) return [];
      const at = x(position);
      return [
        {
          kind: "rect",
          x: at,
          y: box.y - 4,
          width: box.x + box.width + 4 - at,
          height: box.height + 3.5,
          fill: theme.background,
          opacity: 0.6,
        },
        { kind: "line", xy: [at, box.y - 4, at, box.y + box.height], stroke: theme.accent, strokeWidth: 2 },
      ];
    },
    targets: (count, label) => ({
      count,
      at(across, down) {
        const bin = bisectRight(pixels, across) - 1;
        return bin >= 0 && bin < count && down <= box.y + box.height ? bin : undefined;
      },
      describe: (bin) => ({
        label: label(bin),
        box: { ...box, x: pixels[bin], width: Math.max(1, pixels[bin + 1] - pixels[bin]) },
      }),
    }),
  };
}
