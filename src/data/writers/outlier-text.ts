import type { UnusualColumn } from "../../engine/outliers/explain.ts";
import type { Dataset } from "../dataset.ts";

export type Naming = Pick<Dataset, "featureNames" | "image">;

/** Such as "pressure: 12.5 (expected 3.1); flow: 0 (expected 8)". */
export function unusualColumnsText(columns: readonly UnusualColumn[], naming: Naming): string {
  return columns.map((found) => `${featureName(found.column, naming)}: ${departureText(found)}`).join("; ");
}

function featureName(column: number, { featureNames, image }: Naming): string {
  if (image)
    return `pixel in row ${Math.floor(column / image.width) + 1}, column ${(column % image.width) + 1}`;
  return featureNames?.[column] ?? `feature ${column + 1}`;
}

/** Both numbers get the digits that show their difference, and no more. */
function departureText({ value, expected, direction }: UnusualColumn): string {
  if (value === undefined || expected === undefined) return direction;
  const unit = 10 ** (Math.floor(Math.log10(Math.abs(value - expected) || 1)) - 2);
  const rounded = (number: number) => Number((Math.round(number / unit) * unit).toPrecision(15));
  // A wild value must not round the expected one away.
  const usual = Math.abs(expected) < 100 * unit ? Number(expected.toPrecision(2)) : rounded(expected);
  return `${rounded(value)} (expected ${usual})`;
}
