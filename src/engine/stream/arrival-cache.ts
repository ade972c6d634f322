import { zeros, type Matrix } from "../../linalg/matrix.ts";
import { release } from "../../linalg/pool.ts";
import { toSparse } from "../../linalg/sparse.ts";
import type { Work } from "../../linalg/work.ts";
import type { Coder } from "../coding/coder.ts";
import { classifyLinked, linksBy } from "../labels/classifier.ts";
import type { Assigned, Model } from "../model.ts";

/** The links there is room for, in six bytes each: so many a sample, and so many in all. */
const LINKS = { each: 64, all: 2 ** 21 };
/** Longer streams would overflow that. */
const MOST_SAMPLES = LINKS.all / 8;

/**
 * The links and distances that a stream's samples got on arrival. Where one coder served the whole stream, as in
 * Algorithm 3, the final labels follow from them without coding anything again.
 */
export class ArrivalCache {
  private coder?: Coder;
  private count = 0;
  private readonly distances: Float32Array;
  /** Sample i's links lie from `starts[i]` up to `starts[i + 1]`. */
  private readonly starts: Int32Array;
  private readonly atoms: Uint16Array;
  private readonly weights: Float32Array;

  private constructor(samples: number) {
    this.distances = new Float32Array(samples);
    this.starts = new Int32Array(samples + 1);
    this.atoms = new Uint16Array(Math.min(LINKS.each * samples, LINKS.all));
    this.weights = new Float32Array(this.atoms.length);
  }

  static for(samples: number): ArrivalCache | undefined {
    return samples <= MOST_SAMPLES ? new ArrivalCache(samples) : undefined;
  }

  /** Takes the next samples, or returns false if it can no longer be of use. */
  add(coder: Coder, links: Matrix, distances: Float32Array): boolean {
    if (this.count + links.rows > this.distances.length || (this.coder ??= coder) !== coder) return false;
    const { starts, indices, values } = toSparse(links);
    const end = this.starts[this.count];
    if (end + values.length > this.weights.length) return false;
    this.distances.set(distances, this.count);
    this.atoms.set(indices, end);
    this.weights.set(values, end);
    for (let i = 1; i <= links.rows; i++) this.starts[++this.count] = end + starts[i];
    return true;
  }

  /** What `assign` would give the whole stream, in its order; undefined if the model needs other codes. */
  *assign({ coder, classifier }: Model): Work<Assigned | undefined> {
    const { rule, numbers } = classifier;
    if (this.count < this.distances.length || coder !== this.coder || !linksBy(rule, coder)) return undefined;
    const [labels, confidence] = [new Int32Array(this.count), new Float32Array(this.count)];
    for (let at = 0; at < this.count; at += 512) {
      const links = this.links(at, Math.min(at + 512, this.count), coder.atoms.rows);
      const found = classifyLinked(rule, numbers, links);
      labels.set(found.labels, at);
      confidence.set(found.confidence, at);
      release(links);
      yield;
    }
    return { labels, confidence, distances: this.distances };
  }

  private links(from: number, to: number, cols: number): Matrix {
    const { atoms, weights, starts } = this;
    const out = zeros(to - from, cols);
    for (let i = from; i < to; i++)
      for (let at = starts[i]; at < starts[i + 1]; at++)
        out.data[(i - from) * cols + atoms[at]] = weights[at];
    return out;
  }
}
