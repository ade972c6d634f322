import { classCount, type Dataset } from "./dataset.ts";
import { count, list } from "./wording.ts";

/** What was read, in one line: the first that the shell prints, and the head of the preview. */
export function summaryOf({ samples, features, truth, leftOut = [] }: Dataset): string {
  const source = truth?.source ? ` from ${truth.source}` : "";
  const labels = truth ? count(classCount(truth), "class", "classes") + source : "no labels";
  const rest = leftOut.length > 0 ? `left out: ${list(leftOut, 4)}` : "nothing left out";
  return `${count(samples, "sample")} × ${count(features, "feature")}, ${labels}; ${rest}`;
}
