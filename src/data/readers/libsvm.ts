import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import { plainNumber } from "../table/cells.ts";
import { quote } from "../wording.ts";
import { TextStream } from "./text.ts";
import { text, type Reader } from "./variable.ts";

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
  let [indices, values] = [new Int32Array(1024), new Float32Array(1024)];
  let [total, place, lowest, highest] = [0, 0, 1, 0];
  for await (const piece of new TextStream(bytes)) {
    checkLimit("textBytes", bytes.size ?? bytes.position);
    for (const line of piece.replace(/\n$/, "").split("\n")) {
      checkLimit("samples", ++place);
      const [label, ...pairs] = wordsOf(line);
      if (label === undefined) continue;
      if (total + pairs.length > indices.length) {
        checkLimit("values", total + pairs.length);
        const [oldIndices, oldValues] = [indices, values];
        [indices, values] = [
          new Int32Array(2 * (total + pairs.length)),
          new Float32Array(2 * (total + pairs.length)),
        ];
        indices.set(oldIndices);
        values.set(oldValues);
      }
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
        lowest = Math.min(lowest, index);
        indices[total] = index;
        values[total++] = value;
      }
      labels.push(label);
      starts.push(total);
    }
  }
  const matrix = {
    rows: labels.length,
    cols: highest + 1 - lowest,
    starts: Int32Array.from(starts),
    indices: indices.slice(0, total).map((index) => index - lowest),
    values: values.slice(0, total),
  };
  const notes = [`Feature indices count from ${lowest}.`];
  return [
    { kind: "sparse", name: "features", shape: [matrix.rows, matrix.cols], matrix, notes },
    text("labels", labels),
  ];
};
