import { range, type Matrix } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import { nearestNeighbours, type Metric } from "./nearest-neighbours.ts";

// While classes arrive in turn, a fit for c clusters has too few to find, and cuts some of them into pieces. Time tells
// pieces from clusters: the pieces of one class touch, and their samples came at the same times.

const NEIGHBOURS = 8;
/** A sample is confined to an era if it and its neighbours are all in this share of the earliest, or of the latest. */
const ERA = 0.45;
/** The share of confined samples that shows clusters coming in turn. Chance gives well under 1 %. */
const IN_TURN = 0.03;
/** Two pieces touch if this share of the smaller one's links lead to the other. */
const TOUCHING = 0.03;
/** The Kolmogorov–Smirnov statistic past which two pieces' times differ. Chance exceeds it once in 160. */
const OTHER_TIMES = 1.7;

/** Samples in the order that they came, each with its nearest neighbours. */
export interface Timeline {
  samples: number;
  neighbours: Int32Array;
}

/** Undefined where there are too few samples to tell anything. */
export function* timelineOf(features: Matrix, metric: Metric): Work<Timeline | undefined> {
  if (features.rows < 10 * NEIGHBOURS) return undefined;
  return {
    samples: features.rows,
    neighbours: (yield* nearestNeighbours(features, NEIGHBOURS, metric)).index,
  };
}

/** Whether some kinds of sample came only late, or only early. */
export function comeInTurn({ samples, neighbours }: Timeline): boolean {
  const confined = range(0, samples).filter((i) => {
    const times = neighbours.subarray(i * NEIGHBOURS, (i + 1) * NEIGHBOURS);
    return Math.max(i, ...times) < ERA * samples || Math.min(i, ...times) > (1 - ERA) * samples;
  });
  return confined.length >= IN_TURN * samples;
}

/** The cluster, numbered from 0, of each of `count` pieces. A sample whose piece is −1 takes no part. */
export function joinPieces({ samples, neighbours }: Timeline, pieces: Int32Array, count: number): Int32Array {
  const links = new Float64Array(count * count);
  const totals = new Float64Array(count);
  neighbours.forEach((other, at) => {
    const [a, b] = [pieces[Math.floor(at / NEIGHBOURS)], pieces[other]];
    if (a < 0 || b < 0) return;
    totals[a]++;
    links[a * count + b] += 0.5;
    links[b * count + a] += 0.5;
  });
  const owner = range(0, count);
  const times = Array.from(owner, (piece) => range(0, samples).filter((i) => pieces[i] === piece));
  for (;;) {
    let [most, kept, gone] = [TOUCHING, -1, -1];
    for (let a = 0; a < count; a++) {
      for (let b = a + 1; b < count && owner[a] === a; b++) {
        const touch = links[a * count + b] / Math.min(totals[a], totals[b]);
        if (owner[b] === b && touch > most && sameTimes(times[a], times[b]))
          [most, kept, gone] = [touch, a, b];
      }
    }
    if (kept < 0) break;
    for (let k = 0; k < count; k++) {
      links[k * count + kept] = links[kept * count + k] += links[gone * count + k];
      if (owner[k] === gone) owner[k] = kept;
    }
    totals[kept] += totals[gone];
    times[kept] = Int32Array.from([...times[kept], ...times[gone]]).sort();
  }
  const clusters = [...new Set(owner)];
  return owner.map((piece) => clusters.indexOf(piece));
}

function sameTimes(a: Int32Array, b: Int32Array): boolean {
  let distance = 0;
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    if (a[i] < b[j]) i++;
    else j++;
    distance = Math.max(distance, Math.abs(i / a.length - j / b.length));
  }
  return distance < OTHER_TIMES * Math.sqrt(1 / a.length + 1 / b.length);
}
