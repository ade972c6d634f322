import { codeBlocks } from "./blocks.ts";
import { traceSample } from "./coding.ts";
import { linkSamples } from "./graphs.ts";
import { spreadAtoms } from "./spreading.ts";
import { followStream } from "./stream.ts";
import { clusterUnion } from "./subspaces.ts";

/** What the Method tab's worker computes. Each takes and returns plain data. */
export const LESSONS = { clusterUnion, traceSample, codeBlocks, linkSamples, spreadAtoms, followStream };
export type Lessons = typeof LESSONS;
