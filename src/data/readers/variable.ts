import type { Scene } from "../dataset.ts";
import type { Layout } from "../layout.ts";
import { compact, type Numbers } from "../table/grid.ts";
import type { TakenRows } from "../table/rows.ts";
import type { Origin } from "../table/origin.ts";
import type { Sparse } from "../table/sparse.ts";
import type { Table } from "../table/table.ts";
import type { ByteStream } from "./bytes.ts";

/** An array or table as a file holds it, before anything is guessed of its meaning. */
export type Variable = {
  /** "" in a format that holds one nameless array. */
  readonly name: string;
  readonly shape: readonly number[];
  /** Stated when the variable is used. */
  readonly notes?: readonly string[];
  /** From MATLAB, whose users flatten pictures column by column. */
  readonly matlab?: boolean;
  /** What the file calls the rows and the columns of a matrix. */
  readonly axisNames?: readonly (readonly string[] | undefined)[];
  /** Set where the format says which way the samples run. */
  readonly samplesAxis?: number;
  /** Holds the features only when it is asked for, as a layer or an embedding does beside the counts. */
  readonly secondary?: boolean;
  /** A column that describes the samples of the file's matrix, such as each cell's type. It is never a feature. */
  readonly annotation?: boolean;
  /** LIBSVM's first index, 0 or 1. Such a file does not say how wide it is. */
  readonly firstIndex?: number;
  /** Set where it is settled what the array is: samples along `samplesAxis`, or height × width × bands. */
  readonly holds?: "samples" | "scene";
  /** What was passed over in reading it, a phrase each. */
  readonly leftOut?: readonly string[];
  /** From an ENVI header: a scene's bands and its value for no measurement, or the names of a map's classes. */
  readonly wavelengths?: Scene["wavelengths"];
  readonly noData?: number;
  readonly classNames?: readonly string[];
} & (
  | { readonly kind: "dense"; readonly data: Numbers; readonly strides: readonly number[] }
  | { readonly kind: "sparse"; readonly matrix: Sparse; readonly transposed?: boolean }
  | { readonly kind: "text"; readonly values: readonly string[] }
  | {
      readonly kind: "table";
      readonly table: Table;
      readonly decimal?: Layout["decimal"];
      readonly skipped?: number;
      readonly origin?: Origin;
    }
  | { readonly kind: "unreadable"; readonly reason: string }
);

/** One file format. It throws an InputError whose message follows the file's name and a colon. */
export type Reader = (bytes: ByteStream, layout: Layout) => Promise<Variable[]>;

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((product, length) => product * length, 1);
}

/** Order "C" has the last index running fastest, as NumPy does; "F" the first, as MATLAB does. */
export function dense(name: string, shape: readonly number[], values: Numbers, order: "C" | "F"): Variable {
  const strides = shape.map((_, axis) =>
    sizeOf(order === "C" ? shape.slice(axis + 1) : shape.slice(0, axis)),
  );
  return {
    kind: "dense",
    name,
    shape,
    strides,
    data: values instanceof Float64Array ? compact(values) : values,
  };
}

export function text(name: string, values: readonly string[]): Variable {
  return { kind: "text", name, shape: [values.length], values };
}

export type TableVariable = ReturnType<typeof tableVariable>;

export function tableVariable(name: string, taken: TakenRows) {
  const { rows, cols } = taken.table.grid;
  return { kind: "table" as const, name, shape: [rows, cols], ...taken };
}

export function unreadable(name: string, reason: string): Variable {
  return { kind: "unreadable", name, shape: [0], reason };
}
