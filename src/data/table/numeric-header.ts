/** Fewer rows than this say too little of what a column's values are like. */
const TELLING_ROWS = 10;

interface Signs {
  /** The row has a word where none of the others has that word. */
  readonly worded: boolean;
  /** Its first cell alone is empty. */
  readonly cornered: boolean;
}

/** Whether a first row of numbers names the columns, as 0, 1, 2, years, wavelengths, doses or sensor numbers do. */
export function namesColumns(
  first: readonly number[],
  rest: readonly (readonly number[])[],
  { worded, cornered }: Signs,
): boolean | "perhaps" {
  const { length } = first;
  if (length === 0) return false;
  const share = (test: (row: readonly number[]) => boolean) => rest.filter(test).length / rest.length;
  const counts =
    first[0] >= 0 && first[0] <= 1 && first.every((value, i) => value === Math.floor(first[0]) + i);
  if (counts && cornered) return true;
  if (length >= 3 && rises(first) && !rest.slice(0, 5).every(rises) && (counts || worded || length >= 12))
    return true;
  if (length < 2 || rest.length < TELLING_ROWS || new Set(first).size < length) return false;

  const rare = (test: (row: readonly number[]) => boolean) => test(first) && share(test) < 0.02;
  const ordered = rises(first) || falls(first);
  const apart =
    first.filter((value, col) =>
      liesApart(
        value,
        rest.map((row) => row[col]),
      ),
    ).length / length;
  // Each is a way in which the row is unlike all the others.
  const [inOrder, even, whole, years] = [
    (row: readonly number[]) => rises(row) || falls(row),
    evenlySpaced,
    (row: readonly number[]) => row.every(Number.isInteger),
    (row: readonly number[]) =>
      row.every((value) => Number.isInteger(value) && value >= 1800 && value <= 2100),
  ].map(rare);
  if (ordered && (years || apart > 0.7 || cornered))
    return length > 2 || years || whole || cornered || "perhaps";
  if (ordered && length >= 3 && (worded || (whole && (length >= 5 || even || counts)))) return true;
  if ((even && length >= 5) || (inOrder && length >= 10) || (counts && whole)) return true;
  if (apart > 0.7 && length >= 3) return whole || worded || cornered || "perhaps";
  return (even && length >= 4) || (inOrder && length >= 7) || (ordered && whole) ? "perhaps" : false;
}

function rises(row: readonly number[]): boolean {
  return row.every((value, i) => i === 0 || value > row[i - 1]);
}

function falls(row: readonly number[]): boolean {
  return rises(row.toReversed());
}

/** By equal steps, or by equal factors. */
function evenlySpaced(row: readonly number[]): boolean {
  const steady = (values: readonly number[]) => {
    const step = values[1] - values[0];
    return (
      step !== 0 && values.every((value, i) => i === 0 || Math.abs((value - values[i - 1]) / step - 1) < 0.01)
    );
  };
  return row.length >= 3 && (steady(row) || steady(row.map(Math.log)));
}

/** Whether a value is farther from all of a column than half the column's range. */
function liesApart(value: number, column: readonly number[]): boolean {
  const known = column.filter((other) => !Number.isNaN(other));
  const [low, high] = [Math.min(...known), Math.max(...known)];
  return known.length > 0 && Math.max(low - value, value - high) > (high - low) / 2;
}
