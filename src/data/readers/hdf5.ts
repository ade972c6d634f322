import h5wasm, { Dataset, Group, Reference, type Entity } from "h5wasm";
import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import type { Numbers } from "../table/grid.ts";
import { quote } from "../wording.ts";
import { cellArray, charArray, DEEPEST, objectArray, sparseArray } from "./matlab.ts";
import { fromBigIntegers } from "./numbers.ts";
import { dense, sizeOf, text, unreadable, type Reader, type Variable } from "./variable.ts";

const PATH = "/opened.h5";

/** MAT 7.3, and plain HDF5 files. */
export const readHdf5: Reader = async (bytes) => {
  const content = await bytes.rest();
  const module = await h5wasm.ready;
  module.activate_throwing_error_handler();
  module.FS.writeFile(PATH, content, { canOwn: true } as object);
  const walk = new Walk();
  let file: InstanceType<typeof h5wasm.File> | undefined;
  try {
    file = new h5wasm.File(PATH, "r");
    const matlab = content[0] === "M".charCodeAt(0);
    return walk.read(file, "", 0).map((variable) => ({ ...variable, matlab }));
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`this HDF5 (MAT 7.3) file is cut off or damaged: ${walk.place} cannot be read.`);
  } finally {
    file?.close();
    module.FS.unlink(PATH);
  }
};

class Walk {
  place = "its index";
  private bytes = 0;
  private groups = 0;

  read(entity: Entity | null, name: string, depth: number): Variable[] {
    if (depth > DEEPEST || !(entity instanceof Group || entity instanceof Dataset)) return [];
    if (name) this.place = quote(name);
    const { attrs } = entity;
    if (attrs.MATLAB_empty) return [];
    if (attrs.MATLAB_object_decode) return [objectArray(name)];
    if (entity instanceof Dataset) return this.array(entity, name, attrs.MATLAB_class?.value, depth);
    if (attrs.MATLAB_sparse) {
      const [indices, starts, values] = ["ir", "jc", "data"].map((part) => this.numbers(entity.get(part)));
      return [
        sparseArray(name, [Number(attrs.MATLAB_sparse.value), starts.length - 1], indices, starts, values),
      ];
    }
    checkLimit("variables", ++this.groups);
    return entity
      .keys()
      .filter((key) => !key.startsWith("#"))
      .flatMap((key) => this.read(entity.get(key), name ? `${name}.${key}` : key, depth + 1));
  }

  private array(dataset: Dataset, name: string, matlabClass: unknown, depth: number): Variable[] {
    // MATLAB stores by columns, which HDF5 shows as the dimensions reversed.
    const shape = matlabClass ? (dataset.shape ?? []).toReversed() : (dataset.shape ?? []);
    const value = this.value(dataset);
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

  private value(dataset: Dataset) {
    const size = sizeOf(dataset.shape ?? []);
    checkLimit("values", size, this.place);
    checkLimit("binaryBytes", (this.bytes += size * dataset.metadata.size));
    return dataset.value;
  }

  private numbers(entity: Entity | null): Numbers {
    const value = entity instanceof Dataset ? this.value(entity) : undefined;
    return ArrayBuffer.isView(value) ? asNumbers(value) : new Uint8Array(0);
  }
}

function asNumbers(values: ArrayBufferView): Numbers {
  return values instanceof BigInt64Array || values instanceof BigUint64Array
    ? fromBigIntegers(values)
    : (values as Numbers);
}
