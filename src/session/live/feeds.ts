import type { Dataset } from "../../data/dataset.ts";
import type { Files } from "../../data/files.ts";
import type { Connect } from "../../data/live/connection.ts";
import { Feed, type Hold } from "../../data/live/feed.ts";
import { keptTable } from "../../data/live/kept-table.ts";
import type { LiveSource } from "../../data/live/live.ts";
import { warmupSize } from "../../engine/dictionary/codebook.ts";
import { InputError } from "../../engine/errors.ts";
import { drive } from "../../linalg/work.ts";
import { DEFAULT_SETTINGS, type Overrides } from "../../run/settings.ts";
import type { Loading } from "../snapshot.ts";

/** Which run wants which source. */
interface Wanted {
  run: number;
  sourceKey: number;
  overrides: Overrides;
}

/** The live sources of the run on show and of the one that is starting. A run that restarts keeps the connection. */
export class Feeds {
  private readonly feeds = new Map<number, Feed>();
  private readonly holds = new Map<number, Hold>();

  constructor(private readonly connect?: Connect) {}

  /** Waits for the warm-up. It sets the overrides that a live source leaves no choice in. */
  async open(
    source: LiveSource,
    wanted: Wanted,
    signal: AbortSignal,
    report: (loading: Loading) => void,
  ): Promise<Dataset> {
    signal.throwIfAborted();
    wanted.overrides = { ...wanted.overrides, order: "file", limit: 0, noise: "none" };
    const feed = this.feeds.get(wanted.sourceKey) ?? new Feed(source, this.connect);
    this.feeds.set(wanted.sourceKey, feed);
    const settings = { ...DEFAULT_SETTINGS, ...wanted.overrides };
    const [total, fewest] = [warmupSize(settings), warmupSize({ ...settings, warmup: 0 })];
    const hold = await feed.hold(total, signal, (loaded) =>
      report({
        label: "Waiting for the warm-up",
        loaded,
        total,
        live: { ...feed.reception, fewest, latestLines: feed.latestLines },
      }),
    );
    this.holds.set(wanted.run, hold);
    return hold.dataset;
  }

  /** Lets go of all that these runs do not need. */
  keepFor(...runs: (Wanted | undefined)[]): void {
    for (const [run, hold] of this.holds) {
      if (runs.some((wanted) => wanted?.run === run)) continue;
      hold.release();
      this.holds.delete(run);
    }
    for (const [key, feed] of this.feeds) {
      if (runs.some((wanted) => wanted?.sourceKey === key)) continue;
      feed.close("It is no longer wanted.");
      this.feeds.delete(key);
    }
  }

  disconnect(): void {
    for (const feed of this.feeds.values()) feed.close("You disconnected.");
  }

  /** Disconnects, and gives the rows that the newest source has kept as a file. */
  async takeTable(): Promise<Files> {
    const feed = [...this.feeds.values()].at(-1);
    if (!feed?.kept?.end)
      throw new InputError("The live source has no rows yet. Wait for its warm-up in Explore.");
    this.disconnect();
    // The run goes on through the rows that wait, and would let go of the oldest.
    const hold = await feed.hold(0);
    try {
      return await drive(keptTable(feed.kept, hold.dataset.live!.skipped));
    } finally {
      hold.release();
    }
  }
}
