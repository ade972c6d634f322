import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import { plainNumber } from "../table/cells.ts";
import { NumberList } from "../table/number-list.ts";
import { sumRepeats } from "../table/sparse-entries.ts";
import type { Sparse } from "../table/sparse.ts";
import { quote } from "../wording.ts";
import { forEachLine } from "./lines.ts";
import { text, type Reader, type Variable } from "./variable.ts";

/** Whether the first lines are a label, then index:value pairs. Times of day look alike, but are zero-padded and never rise. */
export function isLibsvm(head: string): boolean {
  const lines = head
    .split(/[\r\n]+/, 50)
    .map(wordsOf)
    .filter((words) => words.length > 1);
  const isPair = (word: string) => /^(?:0|[1-9]\d*|qid):[+-]?(?!0\d)[\d.]/.test(word);
  const fitting = lines.filter((words) => !/[;"]/.test(words[0]) && words.slice(1, 4).every(isPair));
  return fitting.length > 0.7 * lines.length;
}

function wordsOf(line: string): string[] {
  return line.split("#", 1)[0].match(/\S+/g) ?? [];
}

export const readLibsvm: Reader = async (bytes) => {
  const labels: string[] = [];
  const starts = [0];
  const [indices, values] = [new NumberList(Int32Array), new NumberList(Float64Array)];
  let [firstIndex, highest] = [1, 0];
  await forEachLine(bytes, (line, place) => {
    checkLimit("samples", place);
    const [label, ...pairs] = wordsOf(line);
    if (label === undefined) return;
    for (const pair of pairs) {
      if (pair.startsWith("qid:")) continue;
      const colon = pair.indexOf(":");
      const [index, value] = [Number(pair.slice(0, colon)), plainNumber(pair.slice(colon + 1), "point")];
      if (colon < 1 || !Number.isInteger(index) || index < 0 || Number.isNaN(value)) {
        throw new InputError(
          `row ${place} has ${quote(pair)} where LIBSVM has index:value. It is cut off or damaged.`,
        );
      }
      if (index > highest) checkLimit("features", (highest = index), `row ${place}`);
      firstIndex = Math.min(firstIndex, index);
      indices.push(index);
      values.push(value);
    }
    labels.push(label);
    starts.push(values.length);
  });
  const matrix = sumRepeats({
    rows: labels.length,
    cols: highest + 1,
    starts: Int32Array.from(starts),
    indices: indices.toArray(),
    values: values.toArray(),
  });
  return [features(matrix, 0, firstIndex, highest), text("labels", labels)];
};

/** `matrix` has index `from` in its first column, and is brought to the indices from `firstIndex` to `lastIndex`. */
function features(matrix: Sparse, from: number, firstIndex: number, lastIndex: number): Variable {
  const cols = lastIndex + 1 - firstIndex;
  const indices =
    from === firstIndex ? matrix.indices : matrix.indices.map((index) => index + from - firstIndex);
  return {
    kind: "sparse",
    name: "features",
    shape: [matrix.rows, cols],
    matrix: { ...matrix, cols, indices },
    firstIndex,
    samplesAxis: 0,
    notes: [`Feature indices count from ${firstIndex}.`],
  };
}

/** Gives a set's LIBSVM files one width: a part need not use the first or the last feature. */
export function alignLibsvm(files: readonly (readonly Variable[])[]): Variable[][] {
  const spans = files
    .flat()
    .flatMap(({ firstIndex, shape }) =>
      firstIndex === undefined ? [] : [[firstIndex, firstIndex + shape[1] - 1]],
    );
  const [first, last] = [Math.min(...spans.flat()), Math.max(...spans.flat())];
  return files.map((variables) =>
    variables.map((variable) =>
      variable.kind === "sparse" && variable.firstIndex !== undefined
        ? features(variable.matrix, variable.firstIndex, first, last)
        : variable,
    ),
  );
}
