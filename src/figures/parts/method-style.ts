import { METHOD_IDS, type MethodId } from "../../run/settings.ts";
import { clusterColor, DASHES } from "../theme.ts";

const DISTINCT_COLORS = 10;

/** A method's one colour and one dash, in every figure. No two methods share both. */
export function methodStyle(method: MethodId): { color: string; dash: readonly number[] } {
  const place = METHOD_IDS.indexOf(method);
  // The colours that come round a second time leave out those of our three methods.
  const color = place < DISTINCT_COLORS ? place : 4 + place - DISTINCT_COLORS;
  return { color: clusterColor(color), dash: DASHES[place % DASHES.length] };
}
