import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import { NumberList } from "../table/number-list.ts";
import { EntryBuilder } from "../table/sparse-entries.ts";
import { count, quote } from "../wording.ts";
import { forEachLine, numberIn, numberWords } from "./lines.ts";
import { dense, type Reader, type Variable } from "./variable.ts";

const BANNER =
  /^\s*%%?MatrixMarket\W+matrix\W+(coordinate|array)\W+(\w+)(?:\W+(general|symmetric|skew|hermitian))?/i;

export function isMatrixMarket(head: string): boolean {
  return /^\s*\S{0,20}%MatrixMarket/i.test(head);
}

/** NIST's exchange format: a banner, comments, the sizes, then entries by their coordinates or all values by columns. */
export const readMatrixMarket: Reader = async (bytes) => {
  let banner: string[] | undefined;
  let body: Body | undefined;
  let cellRanger = false;
  const notes = await forEachLine(bytes, (line, place) => {
    if (!body && /^\s*%/.test(line)) {
      banner ??= bannerIn(line);
      cellRanger ||= line.startsWith("%metadata_json");
      return;
    }
    // One value alone may have a decimal comma.
    const words = body?.isArray ? (line.match(/[^\s;|]+/g) ?? []) : numberWords(line);
    if (words.length === 0 || words[0].startsWith("%")) return;
    if (body ? body.add(words) : (body = Body.sized(banner ?? [], words))) return;
    throw new InputError(
      `line ${place}, ${quote(line)}, is not ${body ? "an entry inside the matrix" : "the matrix's size"}. It is cut off or damaged.`,
    );
  });
  if (!body) throw new InputError("this Matrix Market file ends before its size. It is cut off.");
  return [{ ...body.finish(), notes, samplesAxis: cellRanger ? 1 : undefined }];
};

function bannerIn(line: string): string[] {
  const banner = BANNER.exec(line.toLowerCase())?.slice(1);
  if (!banner) throw new InputError(`its first line, ${quote(line)}, names no kind of Matrix Market matrix.`);
  if (banner[1] === "complex")
    throw new InputError("it holds complex numbers. Save their real or absolute values.");
  return banner;
}

class Body {
  private entries = 0;
  private readonly sparse = new EntryBuilder();
  private readonly values = new NumberList(Float64Array);

  /** `mirror` multiplies an entry across the diagonal: 0 where the file holds both halves. */
  private constructor(
    readonly isArray: boolean,
    private readonly pattern: boolean,
    private readonly mirror: number,
    private readonly rows: number,
    private readonly cols: number,
    private readonly declared: number,
  ) {}

  static sized([format, field, symmetry = "general"]: string[], words: string[]): Body | undefined {
    const isArray = format === "array";
    const mirror = symmetry === "general" ? 0 : symmetry === "skew" ? -1 : 1;
    const [rows, cols, entries] = words.map(Number);
    if (words.length !== (isArray ? 2 : 3) || !words.every((word) => /^\d+$/.test(word))) return undefined;
    if (mirror && rows !== cols) return undefined;
    checkLimit("samples", Math.max(rows, cols));
    checkLimit("values", isArray ? rows * cols : entries);
    const declared = !isArray ? entries : mirror ? (rows * (rows + mirror)) / 2 : rows * cols;
    return new Body(isArray, field === "pattern", mirror, rows, cols, declared);
  }

  /** False for a line that is no entry. */
  add(words: string[]): boolean {
    if (++this.entries > this.declared) throw this.miscounted("more");
    const width = this.isArray ? 1 : this.pattern ? 2 : 3;
    const value = this.pattern ? 1 : numberIn(words[width - 1] ?? "");
    if (value === undefined || words.length !== width) return false;
    if (this.isArray) this.values.push(value);
    else {
      const [row, col] = [Number(words[0]) - 1, Number(words[1]) - 1];
      if (row !== row >>> 0 || col !== col >>> 0 || row >= this.rows || col >= this.cols) return false;
      // Kept by columns, which in counts of genes are the samples.
      this.sparse.add(col, row, value);
      if (row !== col) this.sparse.add(row, col, this.mirror && this.mirror * value);
    }
    return true;
  }

  finish(): Variable {
    const { rows, cols, mirror } = this;
    if (this.entries < this.declared) throw this.miscounted(count(this.entries, "entry", "entries"));
    const shape = [rows, cols];
    if (!this.isArray)
      return { kind: "sparse", name: "", shape, matrix: this.sparse.finish(cols, rows), transposed: true };
    const stored = this.values.toArray();
    if (!mirror) return dense("", shape, stored, "F");
    const whole = new Float64Array(rows * cols);
    for (let col = 0, k = 0; col < cols; col++) {
      for (let row = col + Number(mirror < 0); row < rows; row++, k++) {
        whole[row * rows + col] = mirror * stored[k];
        whole[col * rows + row] = stored[k];
      }
    }
    return dense("", shape, whole, "F");
  }

  private miscounted(found: string): InputError {
    return new InputError(
      `it declares ${count(this.declared, "entry", "entries")}, and has ${found}. It is cut off or damaged.`,
    );
  }
}
