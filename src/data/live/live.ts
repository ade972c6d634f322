import type { Layout } from "../layout.ts";

/** Rows that keep coming, from a WebSocket or from Server-Sent Events. */
export interface LiveSource {
  kind: "live";
  address: string;
  layout?: Layout;
  /** It is the standard input of `oensc open -`, served beside the page. */
  piped?: boolean;
}

/** How a live source is doing. */
export interface Reception {
  state: "connecting" | "connected" | "reconnecting" | "ended";
  /** Why the last connection failed or ended. */
  reason?: string;
  reconnections: number;
  /** Rows that were taken, were skipped as bad, and were dropped for want of room. */
  rows: number;
  bad: number;
  dropped: number;
  /** What was wrong with the last bad row. */
  lastBad?: string;
  /** The source is being made to wait. */
  heldBack: boolean;
  /** Of cells unlike those of the warm-up, one a column. */
  warnings: string[];
}

/** A run's hold on a live source, whose data set grows. Rows and stream positions both count from the run's first row. */
export interface Live {
  /** Only the rows from here on can be read. */
  readonly oldest: number;
  /** How many rows are kept behind the run. */
  readonly capacity: number;
  /** The source's rows before position 0. */
  readonly skipped: number;
  readonly reception: Reception;
  /** Says which rows the run still needs, and how far it has come. That makes room for more. */
  need(from: number, reached: number): void;
  /** `listener` is called when rows have come or the reception has changed. */
  listen(listener: () => void): void;
}

/** The first row of a data set that can still be read. */
export function oldestRow({ live }: { live?: Live }): number {
  return live?.oldest ?? 0;
}
