import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import { NumberList } from "../table/number-list.ts";
import { quote } from "../wording.ts";
import { forEachLine, numberIn, numberWords } from "./lines.ts";
import { cellArray, DEEPEST, sparseTriplets } from "./matlab.ts";
import { dense, sizeOf, text, unreadable, type Reader, type Variable } from "./variable.ts";

/** A "# name:" line with what follows it up to the next. The parts of a cell or struct are sections of their own. */
interface Section {
  readonly name: string;
  readonly place: number;
  type: string;
  readonly keys: Map<string, number>;
  readonly numbers: NumberList<Float64Array>;
  readonly strings: string[];
}

const KEY = /^\s*[#%] *(\w+): *(.*?)[\s,;]*$/;
const NUMERIC =
  /^(?:(?:float |bool |u?int\d+ )?(?:matrix|scalar)|bool|sparse (?:bool )?matrix|(?:double_)?range)$/;

export function isOctaveText(head: string): boolean {
  return /^\s*[#%] name: .*[\r\n]+\s*[#%] type: /m.test(head.slice(0, 2000));
}

/** What Octave's `save` writes unless it is told otherwise. */
export const readOctave: Reader = async (bytes) => {
  const sections: Section[] = [];
  /** Bytes still to come of a string, which may hold line ends. */
  let owed = 0;
  await forEachLine(bytes, (line, place) => {
    const section = sections.at(-1);
    if (section && owed > 0) {
      section.strings[section.strings.length - 1] += `${line} `;
      owed -= new TextEncoder().encode(line).length + 1;
      return;
    }
    const [, key, value] = KEY.exec(line) ?? [];
    if (key === "name") {
      const numbers = new NumberList(Float64Array);
      checkLimit(
        "cellItems",
        sections.push({ name: value, place, type: "", keys: new Map(), numbers, strings: [] }),
      );
    } else if (!section) return;
    else if (key === "type") section.type ||= value.replace(/^global /, "");
    else if (key === "length" && section.type.endsWith("string")) {
      section.strings.push("");
      owed = Number(value);
    } else if (key) section.keys.set(key, Number(value));
    else if (!/^\s*[#%]/.test(line)) addNumbers(section, line, place);
  });
  const variables: Variable[] = [];
  for (const rest = sections.reverse(); rest.length > 0;) {
    for (const variable of take(rest, undefined, 0)) variables.push({ ...variable, matlab: true });
    checkLimit("variables", variables.length);
  }
  return variables;
};

function addNumbers({ name, type, keys, numbers }: Section, line: string, place: number): void {
  if (!NUMERIC.test(type) && !/cell|struct/.test(type)) return;
  // One value alone may have a decimal comma.
  const alone = keys.get("columns") === 1 && !keys.has("nnz");
  for (const word of alone ? (line.match(/[^\s;|]+/g) ?? []) : numberWords(line)) {
    const value = numberIn(word);
    if (value === undefined)
      throw new InputError(
        `line ${place} has ${quote(word)} among the numbers of ${quote(name)}. It is damaged.`,
      );
    numbers.push(value);
  }
}

/** Takes one variable, with its parts, off the end of `rest`. */
function take(rest: Section[], path: ((own: string) => string) | undefined, depth: number): Variable[] {
  const section = rest.pop();
  if (!section || depth > 4 * DEEPEST)
    throw new InputError("it ends inside a cell or struct. It is cut off or damaged.");
  const { type, keys, place, strings } = section;
  const name = path?.(section.name) ?? section.name;
  const damaged = () =>
    new InputError(
      `${quote(name)}, from line ${place}, does not hold the values that it declares. It is cut off or damaged.`,
    );
  const numbers = section.numbers.toArray();
  const dimensions = keys.get("ndims") ?? 0;
  const shape = dimensions
    ? [...numbers.subarray(0, Math.min(dimensions, 32))]
    : [keys.get("rows") ?? 1, keys.get("columns") ?? 1];
  if (shape.some((length) => length !== length >>> 0)) throw damaged();
  const values = numbers.subarray(dimensions);
  const parts = (length: number, nameOf: (own: string, i: number) => string) => {
    const items: Variable[][] = [];
    while (items.length < length) items.push(take(rest, (own) => nameOf(own, items.length), depth + 1));
    return items;
  };

  if (type === "cell")
    return cellArray(
      name,
      parts(sizeOf(shape), (_, i) => `${name}{${i + 1}}`),
    );
  if (type.endsWith("struct")) return parts(keys.get("length") ?? 0, (own) => `${name}.${own}`).flat();
  if (type.endsWith("string"))
    return strings.length > 0
      ? [
          text(
            name,
            strings.map((value) => value.trim()),
          ),
        ]
      : [];
  if (type.includes("complex"))
    return [unreadable(name, "holds complex numbers; save its real or absolute values")];
  if (type === "") throw damaged();
  if (!NUMERIC.test(type)) return [];
  if (type.endsWith("range")) {
    const [base, limit, step] = values;
    const length = Math.max(0, Math.floor((limit - base) / step + 1e-9) + 1) || 0;
    checkLimit("samples", length, quote(name));
    return [
      dense(
        name,
        [1, length],
        Float64Array.from({ length }, (_, i) => base + i * step),
        "C",
      ),
    ];
  }
  if (type.startsWith("sparse")) {
    const entries = keys.get("nnz") ?? 0;
    if (values.length !== 3 * entries) throw damaged();
    return [sparseTriplets(name, shape, entries, (k, part) => values[3 * k + part])];
  }
  if (values.length !== sizeOf(shape)) throw damaged();
  // A matrix is written as it looks, and any other array by columns.
  return values.length === 0 ? [] : [dense(name, shape, values, dimensions ? "F" : "C")];
}
