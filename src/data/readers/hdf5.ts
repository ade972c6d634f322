import h5wasm, { Dataset, Group, Reference, type Entity } from "h5wasm";
import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import { RecordReader } from "../table/records.ts";
import { list, quote } from "../wording.ts";
import { Arrays, asNumbers, attribute, child, installLzf, listOf, NeedsLzf } from "./hdf5-arrays.ts";
import { cellArray, charArray, DEEPEST, objectArray, sparseArray } from "./matlab.ts";
import { readSingleCell } from "./single-cell.ts";
import { joinSparseParts } from "./sparse-parts.ts";
import { dense, tableVariable, text, unreadable, type Reader, type Variable } from "./variable.ts";

const SPARSE_PART = /^(?:data|indices|indptr|shape)$/;
const PATH = "/opened.h5";

/** MAT 7.3, the layouts of single-cell data, and plain HDF5 files. */
export const readHdf5: Reader = async (bytes) => {
  const content = await bytes.rest();
  const module = await h5wasm.ready;
  module.activate_throwing_error_handler();
  const attempt = (hasLzf: boolean) => {
    const arrays = new Arrays(module, hasLzf);
    module.FS.writeFile(PATH, content, { canOwn: true } as object);
    let file: InstanceType<typeof h5wasm.File> | undefined;
    try {
      file = new h5wasm.File(PATH, "r");
      const matlab = content[0] === "M".charCodeAt(0);
      const variables =
        (!matlab && readSingleCell(file, arrays)) || joinSparseParts(new Walk(arrays).read(file, "", 0));
      const lost = `Warning: text that is compressed with LZF cannot be read (${list(arrays.skipped, 3)}), so names are missing and categories are numbers. Save the file with compression="gzip".`;
      const notes = arrays.skipped.length > 0 ? [lost] : [];
      return variables.map((variable) => ({
        matlab,
        ...variable,
        notes: [...(variable.notes ?? []), ...notes],
      }));
    } catch (error) {
      if (error instanceof InputError || error instanceof NeedsLzf) throw error;
      throw new InputError(
        `this HDF5 (or MAT 7.3) file is cut off or damaged: ${arrays.place} cannot be read.`,
      );
    } finally {
      file?.close();
      module.FS.unlink(PATH);
    }
  };
  try {
    return attempt(false);
  } catch (error) {
    if (!(error instanceof NeedsLzf)) throw error;
    await installLzf(module);
    return attempt(true);
  }
};

class Walk {
  private groups = 0;

  constructor(private readonly arrays: Arrays) {}

  read(entity: Entity | null, name: string, depth: number): Variable[] {
    if (depth > DEEPEST || !(entity instanceof Group || entity instanceof Dataset)) return [];
    if (name) this.arrays.place = quote(name);
    const { attrs } = entity;
    if (attrs.MATLAB_empty) return [];
    if (attrs.MATLAB_object_decode) return [objectArray(name)];
    if (entity instanceof Dataset) return this.array(entity, name, attrs.MATLAB_class?.value, depth);
    if (attrs.MATLAB_sparse) {
      const [indices, starts, values] = ["ir", "jc", "data"].map(
        (part) => this.arrays.numbers(child(entity, part)) ?? new Uint8Array(0),
      );
      return [
        sparseArray(name, [Number(attrs.MATLAB_sparse.value), starts.length - 1], indices, starts, values),
      ];
    }
    checkLimit("variables", ++this.groups);
    if (attrs.pandas_type) return [this.frame(entity, name)];
    if (attrs.OCTAVE_NEW_FORMAT) return this.octave(entity, name, depth);
    const sparse = this.arrays.matrix(entity, name);
    const keys = entity.keys().filter((key) => !key.startsWith("#") && !(sparse && SPARSE_PART.test(key)));
    const inner = keys.flatMap((key) => this.read(entity.get(key), name ? `${name}.${key}` : key, depth + 1));
    if (sparse) return [sparse, ...inner];
    // Parts under other names are joined later, and need the shape that their group holds.
    const shape = Float64Array.from(listOf(attribute(entity, "shape")), Number);
    return shape.length === 2 ? [...inner, dense(`${name}.shape`, [2], shape, "C")] : inner;
  }

  /** Octave wraps each variable in a group of its type and value. */
  private octave(group: Group, name: string, depth: number): Variable[] {
    const value = child(group, "value");
    const [type = ""] = this.arrays.strings(child(group, "type")) ?? [];
    if (value instanceof Dataset)
      return this.array(value, name, type.endsWith("string") ? "char" : type, depth).map((variable) => ({
        ...variable,
        matlab: true,
      }));
    if (type.endsWith("struct")) return this.read(value, name, depth + 1);
    return [unreadable(name, `is an Octave ${quote(type)}; save it with -v7`)];
  }

  /** pandas' to_hdf keeps the columns of each type in one block, and pickles text. */
  private frame(group: Group, name: string): Variable {
    const { arrays } = this;
    const columns: [string, (row: number) => unknown][] = [];
    for (let i = 0; child(group, `block${i}_items`); i++) {
      const items = arrays.strings(child(group, `block${i}_items`)) ?? [];
      const block = child(group, `block${i}_values`);
      const values = attribute(block, "PSEUDOATOM") ? undefined : arrays.numbers(block);
      if (!values)
        return unreadable(
          name,
          `is a pandas table whose text (${quote(items[0] ?? "")}) is pickled; save it with to_parquet`,
        );
      const dates = String(attribute(block, "value_type")).startsWith("datetime64");
      items.forEach((item, col) => {
        const at = (row: number) => values[row * items.length + col];
        columns.push([item, dates ? (row) => new Date(at(row) / 1e6) : at]);
      });
    }
    const [order, index] = ["axis0", "axis1"].map((axis) => arrays.strings(child(group, axis)));
    if (!order || !index)
      return unreadable(name, "is a pandas table in a form that is not read; save it with to_parquet");
    const places = new Map(order.map((column, place) => [column, place]));
    columns.sort(([a], [b]) => (places.get(a) ?? 0) - (places.get(b) ?? 0));
    const records = new RecordReader();
    index.forEach((_row, row) =>
      records.add({ _row, ...Object.fromEntries(columns.map(([column, at]) => [column, at(row)])) }),
    );
    return tableVariable(name, { table: records.finish(["_row"]), notes: [] });
  }

  private array(dataset: Dataset, name: string, matlabClass: unknown, depth: number): Variable[] {
    // MATLAB stores by columns, which HDF5 shows as the dimensions reversed.
    const shape = matlabClass ? (dataset.shape ?? []).toReversed() : (dataset.shape ?? []);
    const value = this.arrays.value(dataset);
    if (ArrayBuffer.isView(value)) {
      const values = asNumbers(value);
      return [
        matlabClass === "char"
          ? charArray(name, shape[0], values)
          : dense(name, shape, values, matlabClass ? "F" : "C"),
      ];
    }
    if (!Array.isArray(value)) return [];
    if (value.every((item) => item instanceof Reference)) {
      return cellArray(
        name,
        value.map((item, i) =>
          this.read(dataset.dereference(item) as unknown as Entity, `${name}{${i + 1}}`, depth + 1),
        ),
      );
    }
    if (value.every((item) => typeof item !== "object")) return [text(name, value.map(String))];
    return [unreadable(name, "holds records or complex numbers; save plain numbers")];
  }
}
