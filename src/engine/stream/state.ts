import { Random } from "../../linalg/random.ts";
import type { Codebook } from "../dictionary/codebook.ts";
import type { VotedSamples } from "../labels/voted-clusters.ts";
import type { EngineOptions } from "../options.ts";
import type { Helper } from "../parallel/jobs.ts";
import { SampleStores } from "./sample-stores.ts";

/** What a dictionary update or a label fit works from. */
export interface StreamState {
  stores: SampleStores;
  codebook: Codebook;
  options: EngineOptions;
  /** Its samples are preprocessed. */
  voted?: VotedSamples;
  helper?: Helper;
  /** The stream position. */
  seen: number;
}

const PURPOSES = { dictionary: 1, labels: 2, pool: 3, final: 4, history: 6 };

/** Each purpose draws from its own random stream at each position, so that none can shift another. */
export function randomFor(
  purpose: keyof typeof PURPOSES,
  { options, seen }: Pick<StreamState, "options" | "seen">,
): Random {
  return new Random(options.seed, PURPOSES[purpose], seen);
}
