import h5wasm, { Dataset, Group, type Entity } from "h5wasm";
import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import type { Numbers } from "../table/grid.ts";
import { quote } from "../wording.ts";
import { fromBigIntegers, toNumbers } from "./numbers.ts";
import { sparseFromParts } from "./sparse-parts.ts";
import { dense, sizeOf, unreadable, type Variable } from "./variable.ts";

type Module = Awaited<typeof h5wasm.ready>;

const FLOAT_CLASS = 1;
/** Filters from 256 on are plugins, and only this one is shipped. */
const [FIRST_PLUGIN, LZF] = [256, 32000];

/** Lets the library read what h5py and AnnData compress with LZF. */
export async function installLzf(module: Module): Promise<void> {
  const [folder] = module.get_plugin_search_paths();
  const { default: address } = await import("h5wasm-plugins/plugins/libH5Zlzf.so?url&inline");
  const code = Uint8Array.from(atob(address.split(",")[1]), (letter) => letter.charCodeAt(0));
  (module.FS as unknown as { mkdirTree(path: string): void }).mkdirTree(folder);
  module.FS.writeFile(`${folder}/libH5Zlzf.so`, code);
}

/** Thrown at the first array that needs the LZF plugin, so that no other file loads it. */
export class NeedsLzf extends Error {}

/** Reads the arrays of one HDF5 file, within the limits on all of them together. */
export class Arrays {
  /** What was being read, for a message. */
  place = "its index";
  /** Arrays of text that had to be passed over. */
  readonly skipped: string[] = [];
  private bytes = 0;

  constructor(
    private readonly module: Module,
    private readonly hasLzf: boolean,
  ) {}

  value(dataset: Dataset): Dataset["value"] {
    this.place = quote(dataset.path.slice(1));
    const { size, type, vlen } = dataset.metadata;
    const length = sizeOf(dataset.shape ?? []);
    checkLimit("values", length, this.place);
    checkLimit("binaryBytes", (this.bytes += length * size));
    for (const { id, name } of dataset.filters) {
      // The plugin needs a block's size after decompression, which HDF5 does not record for strings of any length.
      if (id === LZF && vlen) {
        this.skipped.push(this.place);
        return null;
      }
      if (id === LZF && !this.hasLzf) throw new NeedsLzf();
      if (id >= FIRST_PLUGIN && id !== LZF) {
        throw new InputError(
          `${this.place} is compressed with ${quote(name || id)}, which is not read. Save it with compression="gzip" or "lzf".`,
        );
      }
    }
    return type === FLOAT_CLASS && size === 2 ? this.halves(dataset, length) : dataset.value;
  }

  numbers(entity: Entity | null): Numbers | undefined {
    const value = entity instanceof Dataset ? this.value(entity) : undefined;
    return ArrayBuffer.isView(value) ? asNumbers(value) : undefined;
  }

  /** Any vector as text. */
  strings(entity: Entity | null): string[] | undefined {
    if (!(entity instanceof Dataset)) return undefined;
    checkLimit("samples", sizeOf(entity.shape ?? []));
    const value = this.value(entity);
    return value === null ? undefined : listOf(value).map(String);
  }

  /** A dense array, or a group that holds a sparse one. */
  matrix(entity: Entity | null, name: string): Variable | undefined {
    if (entity instanceof Dataset) {
      const values = this.numbers(entity);
      return values
        ? dense(name, entity.shape ?? [], values, "C")
        : unreadable(name, "holds no plain numbers");
    }
    if (
      !(entity instanceof Group) ||
      !["data", "indices", "indptr"].every((part) => entity.keys().includes(part))
    )
      return undefined;
    const [data, indices, indptr, stored] = ["data", "indices", "indptr", "shape"].map((part) =>
      this.numbers(child(entity, part)),
    );
    if (!data || !indices || !indptr) return undefined;
    const shape = stored ?? attribute(entity, "shape", "h5sparse_shape", "dims");
    const format = attribute(entity, "encoding-type", "h5sparse_format", "format");
    return sparseFromParts(name, {
      data,
      indices,
      indptr,
      shape: shape === undefined ? undefined : listOf(shape).map(Number),
      // Those who store the shape beside the parts, or call it dims, compress by columns.
      format:
        typeof format === "string"
          ? format
          : entity.keys().includes("barcodes") || entity.attrs.dims
            ? "csc"
            : undefined,
    });
  }

  /** The library has no array for 16-bit floats, so their bytes are fetched as it fetches any others. */
  private halves(dataset: Dataset, length: number): Float32Array {
    const { module } = this;
    const address = module._malloc(2 * length);
    if (address === 0 && length > 0) throw new InputError("there is not enough memory to read it.");
    try {
      module.get_dataset_data(dataset.file_id, dataset.path, null, null, null, BigInt(address));
      return toNumbers(module.HEAPU8.slice(address, address + 2 * length), "f2", true) as Float32Array;
    } finally {
      module._free(address);
    }
  }
}

export function child(group: Entity | null, name: string): Entity | null {
  return group instanceof Group && group.keys().includes(name) ? group.get(name) : null;
}

/** The first of these attributes that is there. */
export function attribute(entity: Entity | null, ...names: string[]): unknown {
  const attributes = entity instanceof Group || entity instanceof Dataset ? entity.attrs : {};
  return attributes[names.find((name) => name in attributes) ?? ""]?.value;
}

export function listOf(value: unknown): unknown[] {
  if (value === undefined || value === null) return [];
  return Array.isArray(value) ? value : ArrayBuffer.isView(value) ? Array.from(asNumbers(value)) : [value];
}

export function asNumbers(values: ArrayBufferView): Numbers {
  return values instanceof BigInt64Array || values instanceof BigUint64Array
    ? fromBigIntegers(values)
    : (values as Numbers);
}
