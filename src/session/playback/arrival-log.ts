/** Something that happened along the stream. */
export interface StreamEvent {
  /** The first stream position at which it can be seen. */
  at: number;
  kind: "update" | "resized" | "chosen" | "appeared" | "gone";
  cluster?: number;
}

/** The Stream view goes back this far. */
export const MOST_LOGGED = 2 ** 20;
const MOST_UPDATES = 20_000;

/** The labels that the latest `capacity` samples got on arrival, and the dictionary's updates. A rewind leaves it whole. */
export class ArrivalLog {
  /** It has the labels from `first` up to `reached`, the furthest that the run has come. */
  first = 0;
  reached = 0;
  updates: StreamEvent[] = [];
  /** Counts the times that its end was cut off. */
  cuts = 0;
  private readonly labels: Int16Array;

  constructor(readonly capacity: number) {
    this.labels = new Int16Array(capacity);
  }

  add(labels: Int32Array): void {
    for (let i = 0; i < labels.length; i++) this.labels[this.reached++ % this.capacity] = labels[i];
    this.first = Math.max(this.first, this.reached - this.capacity);
  }

  addUpdate(update: StreamEvent): void {
    const last = this.updates.at(-1);
    if (last?.at === update.at && last.kind === update.kind) return;
    if (this.updates.push(update) > MOST_UPDATES) this.updates.shift();
  }

  labelAt(position: number): number {
    return this.labels[position % this.capacity];
  }

  /** A copy of the labels from a position on. */
  labelsFrom(position: number): Int16Array {
    const labels = new Int16Array(this.reached - position);
    const older = this.labels.subarray(position % this.capacity).subarray(0, labels.length);
    labels.set(older);
    labels.set(this.labels.subarray(0, labels.length - older.length), older.length);
    return labels;
  }

  /** The run takes another course from here. */
  cut(position: number): void {
    this.cuts++;
    [this.first, this.reached] = [Math.min(this.first, position), position];
    this.updates = this.updates.filter(({ at }) => at <= position);
  }
}
