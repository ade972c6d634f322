import type { Choice } from "../../engine/auto/choose-settings.ts";
import type { Scores } from "../../engine/metrics.ts";
import type { Settings } from "../../run/settings.ts";
import type { Description } from "./describe.ts";

/** All that a report says of a finished run. Plain data. */
export interface Findings {
  /** The data set's name, what was read in one line, and the guesses made in reading it. */
  data: { name: string; summary: string; notes: readonly string[] };
  settings: Settings;
  choices: Choice[];
  tunedWithLabels: boolean;
  notes: string[];
  scores?: Scores;
  description: Description;
  /** Each sample's place on the map, its cluster before any merge, and its row in the file where a part was taken. */
  xy: Float32Array;
  labels: Int32Array;
  fileRows?: Int32Array;
}
