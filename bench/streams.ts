// Measurements on steady generated streams. The warm-up and the making of the samples are left out of the time.
import { generateSubspaces } from "../src/data/generated.ts";
import { release } from "../src/linalg/pool.ts";
import { complete } from "../src/linalg/work.ts";
import { Run } from "../src/run/run.ts";
import { DEFAULT_SETTINGS, type Overrides } from "../src/run/settings.ts";

class TimedStream {
  readonly run: Run;
  seconds = 0;
  private at = 0;

  constructor(given: Overrides) {
    const overrides: Overrides = { scenario: "steady", ...given };
    const generator = { ...DEFAULT_SETTINGS, ...overrides };
    this.run = complete(Run.start(generateSubspaces(generator, generator.seed), overrides));
    // Only short streams have one, which would make the lengths unlike.
    if (this.run.engine) this.run.engine.arrivals.cache = undefined;
  }

  advanceTo(end: number): this {
    const { clusterer, dataset, blockSize, rowsAt } = this.run;
    while (this.at < end) {
      const block = dataset.read(rowsAt(this.at, Math.min(this.at + blockSize, end)));
      const start = performance.now();
      complete(clusterer.partialFit(block));
      this.seconds += (performance.now() - start) / 1000;
      this.at += block.rows;
      release(block);
    }
    return this;
  }
}

/** One stream in a fresh process. `liveBytes` gives the bytes in use after a collection. */
export async function stream(given: Overrides & { samples: number }, liveBytes?: () => Promise<number>) {
  const { run, seconds } = new TimedStream(given).advanceTo(given.samples);
  return {
    microseconds: (1e6 * seconds) / given.samples,
    megabytes: ((await liveBytes?.()) ?? NaN) / 2 ** 20,
    iterations: (run.engine?.stats.iterations ?? NaN) / given.samples,
    updates: run.engine?.updates ?? NaN,
  };
}

const TURNS = 10;

/**
 * Microseconds a sample on streams of one, ten and a hundred times a length, once the compiler is warm. They take
 * turns, so that a slow minute of the machine falls on all alike; the short one is run whole at each turn.
 */
export function lengths(shortest: number): { microseconds: number[] } {
  const whole = (seed: number) => new TimedStream({ samples: shortest, seed }).advanceTo(shortest).seconds;
  whole(TURNS);
  const [medium, long] = [10, 100].map((times) => new TimedStream({ samples: times * shortest }));
  let short = 0;
  for (let turn = 1; turn <= TURNS; turn++) {
    short += whole(turn - 1) / TURNS;
    medium.advanceTo((10 * shortest * turn) / TURNS);
    long.advanceTo((100 * shortest * turn) / TURNS);
  }
  return {
    microseconds: [short, medium.seconds / 10, long.seconds / 100].map(
      (seconds) => (1e6 * seconds) / shortest,
    ),
  };
}
