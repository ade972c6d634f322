import { clamp } from "../../linalg/elementwise.ts";
import { pickRows, type Matrix } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import type { Work } from "../../linalg/work.ts";
import { nearestLines } from "../../engine/labels/neighbours.ts";

const NEIGHBOURS = { fewest: 3, most: 20 };
/** The share of the attraction that does not fade with distance, which reunites a group that began in pieces. */
const SPRING = 0.1;
/** Attraction against repulsion: 1 is t-SNE's balance, and more draws each group together. */
const EXAGGERATION = 0.7;
const OPENING = { steps: 60, exaggeration: 2 };
const STEPS_PER_REFRESH = 10;
const REFRESHES_TO_SETTLE = 12;
/** The spread that the layout is held to on each axis, which lets the camera stand still. */
const SPREAD = [5.5, 3.5];

/**
 * A running t-SNE-like layout of the samples on display, with the angle between lines as the distance, so that subspaces
 * through the origin come apart. It sees neither labels nor the dictionary: an update cannot move it.
 */
export class NeighbourMap {
  /** How many more calls of `relax` it wants. */
  pendingRefreshes = 0;
  private keys: Int32Array = new Int32Array(0);
  private xy = new Float64Array(0);
  private neighbours: Int32Array[] = [];
  private readonly random = new Random(0);

  /**
   * Samples that stay keep their place, and new ones start among their neighbours from `before`. The number of
   * `groups` only keeps a neighbourhood smaller than a group.
   */
  *show(keys: Int32Array, features: Matrix, groups: number, before?: Matrix): Work<void> {
    const known = new Map(Array.from(this.keys, (key, i) => [key, i]));
    const fresh = [...keys.keys()].filter((i) => !known.has(keys[i]));
    const near = before && fresh.length ? nearestLines(pickRows(features, fresh), before, 3) : [];
    const xy = new Float64Array(2 * keys.length);
    keys.forEach((key, i) => {
      const old = known.get(key);
      if (old !== undefined) xy.set(this.xy.subarray(2 * old, 2 * old + 2), 2 * i);
    });
    fresh.forEach((i, k) => {
      const [x, y] = near[k] ? this.among(near[k]) : [0, 0];
      xy.set([x + 0.1 * this.random.normal(), y + 0.1 * this.random.normal()], 2 * i);
    });
    yield;
    [this.keys, this.xy] = [keys, xy];
    const count = clamp(Math.round(keys.length / (2 * groups)), NEIGHBOURS.fewest, NEIGHBOURS.most);
    this.neighbours = nearestLines(features, features, count);
    this.pendingRefreshes = REFRESHES_TO_SETTLE;
    if (!before) yield* this.descend(OPENING.steps, OPENING.exaggeration);
  }

  *relax(): Work<void> {
    yield* this.descend(STEPS_PER_REFRESH, EXAGGERATION);
    this.pendingRefreshes--;
  }

  /** The samples' places, from −1 to 1. */
  points(): Float32Array {
    return Float32Array.from(this.xy, (value, i) => squash(value, i % 2));
  }

  /** Places other points, such as atoms, given the samples nearest to each. */
  place(nearest: readonly Int32Array[]): Float32Array {
    return Float32Array.from(nearest.flatMap((near) => this.among(near).map(squash)));
  }

  /** The mean place of some samples, leaning to the first so that it never falls in the gap between two groups. */
  private among(samples: Int32Array): number[] {
    const { xy } = this;
    let [x, y, total] = [0, 0, 0];
    samples.forEach((j, rank) => {
      const apart = Math.hypot(xy[2 * j] - xy[2 * samples[0]], xy[2 * j + 1] - xy[2 * samples[0] + 1]);
      const weight = 1 / ((1 + rank) * (1 + (apart / 2) ** 4));
      [x, y, total] = [x + weight * xy[2 * j], y + weight * xy[2 * j + 1], total + weight];
    });
    return [x / total, y / total];
  }

  private *descend(steps: number, exaggeration: number): Work<void> {
    for (let step = 0; step < steps && this.keys.length > 1; step++) {
      const force = repulsion(this.xy, exaggeration);
      attract(this.xy, this.neighbours, force);
      for (let i = 0; i < force.length; i++) this.xy[i] += clamp(force[i], -2, 2);
      holdSpread(this.xy);
      yield;
    }
  }
}

/** Nearly linear, but nothing leaves the frame. */
function squash(value: number, axis: number): number {
  const scaled = value / (1.9 * SPREAD[axis]);
  return scaled / (1 + scaled ** 8) ** (1 / 8);
}

/** The repulsive half of t-SNE's gradient, for a step of n / exaggeration. */
function repulsion(xy: Float64Array, exaggeration: number): Float64Array {
  const force = new Float64Array(xy.length);
  let total = 0;
  for (let i = 0; i < xy.length; i += 2) {
    const x = xy[i];
    const y = xy[i + 1];
    let fx = 0;
    let fy = 0;
    for (let j = 0; j < i; j += 2) {
      const dx = x - xy[j];
      const dy = y - xy[j + 1];
      const q = 1 / (1 + dx * dx + dy * dy);
      total += q;
      fx += q * q * dx;
      fy += q * q * dy;
      force[j] -= q * q * dx;
      force[j + 1] -= q * q * dy;
    }
    force[i] += fx;
    force[i + 1] += fy;
  }
  const scale = xy.length / (2 * total * exaggeration);
  return force.map((value) => value * scale);
}

function attract(xy: Float64Array, neighbours: readonly Int32Array[], force: Float64Array): void {
  neighbours.forEach((near, i) => {
    for (const j of near) {
      const dx = xy[2 * j] - xy[2 * i];
      const dy = xy[2 * j + 1] - xy[2 * i + 1];
      const pull = (SPRING + (1 - SPRING) / (1 + dx * dx + dy * dy)) / near.length;
      force[2 * i] += pull * dx;
      force[2 * i + 1] += pull * dy;
      force[2 * j] -= pull * dx;
      force[2 * j + 1] -= pull * dy;
    }
  });
}

function holdSpread(xy: Float64Array): void {
  const n = xy.length / 2;
  for (const axis of [0, 1]) {
    let [sum, squares] = [0, 0];
    for (let i = axis; i < xy.length; i += 2) {
      sum += xy[i];
      squares += xy[i] ** 2;
    }
    const mean = sum / n;
    const spread = Math.sqrt(Math.max(squares / n - mean ** 2, 1e-6));
    const scale = (SPREAD[axis] / spread) ** 0.03;
    for (let i = axis; i < xy.length; i += 2) xy[i] = (xy[i] - 0.05 * mean) * scale;
  }
}
