import type { Column } from "../../data/dataset.ts";
import { range } from "../../linalg/matrix.ts";
import type { Work } from "../../linalg/work.ts";
import type { Clustering } from "./clustering.ts";
import {
  categoriesOf,
  fieldsOf,
  numbersOf,
  readFields,
  type Categories,
  type Cell,
  type Field,
} from "./fields.ts";
import { clusterName, NO_NAMING, type Naming } from "./naming.ts";
import { numberFilter, textFilter } from "./row-filter.ts";

/** A field's values in all rows. */
export type Values = Float64Array | Categories;

/** The places among the fields of those that every table opens with. */
export interface LeadingFields {
  row: number;
  id?: number;
  cluster: number;
  confidence?: number;
  class?: number;
}

export interface RowQuery {
  /** 1 for each row that may be shown. */
  within?: Uint8Array;
  /** Each of its words must be in one of the `searched` fields. */
  search: string;
  searched: readonly number[];
  /** By field, as `numberFilter` and `textFilter` read them. */
  filters: Readonly<Record<number, string>>;
  sort?: { field: number; descending: boolean };
}

/** How many cells are kept for the next sort or search. */
const CACHED_CELLS = 16e6;
/** The language's collation is too slow for more distinct texts. */
const MOST_COLLATED = 50_000;

/** The samples as a table: the file's fields, then the row's number and what the run says of it. */
export class RowTable {
  readonly fields: Field[];
  readonly leading: LeadingFields;
  private naming = NO_NAMING;
  private readonly cache = new Map<number, Values>();
  private sorted?: { values: Values; descending: boolean; rows: Int32Array };

  constructor(private readonly clustering: Clustering) {
    const { dataset, labels, confidence } = clustering;
    const { ids, truth } = dataset;
    const fields = (this.fields = fieldsOf(dataset));
    const add = (name: string, kind: Column["kind"], of: Column["of"]) => {
      const source: Column = { name, kind, role: "left out", of };
      return fields.push({ name, numeric: kind === "number", role: source.role, source }) - 1;
    };
    const inFile = (role: Column["role"]) => {
      const field = fields.findIndex((one) => one.role === role);
      return field < 0 ? undefined : field;
    };
    const nameOf = (row: number) => clusterName(this.naming, this.naming.merges[labels[row]] ?? labels[row]);
    this.leading = {
      row: add("Row", "number", (rows) => Array.from(rows, (row) => (dataset.rows?.[row] ?? row) + 1)),
      id: ids && (inFile("id") ?? add(ids.name, "text", (rows) => ids.of(rows))),
      cluster: add("Cluster", "text", (rows) => Array.from(rows, nameOf)),
      confidence:
        confidence && add("Confidence", "number", (rows) => Array.from(rows, (row) => confidence[row])),
      class:
        truth &&
        (inFile("label") ??
          add("True class", "text", (rows) => Array.from(truth.of(rows), (own) => truth.names[own] ?? null))),
    };
  }

  rename(naming: Naming): void {
    this.naming = naming;
    this.cache.delete(this.leading.cluster);
  }

  /** For each of the rows, its cells in the given fields. */
  *cells(rows: Int32Array, fields: readonly number[]): Work<Cell[][]> {
    const columns = yield* readFields(
      this.clustering.dataset,
      fields.map((field) => this.fields[field]),
      rows,
    );
    return Array.from(rows, (_, i) => columns.map((column) => column[i]));
  }

  *values(field: number): Work<Values> {
    const { cache, naming } = this;
    const { dataset } = this.clustering;
    let values = cache.get(field);
    if (!values) {
      const [cells] = yield* readFields(dataset, [this.fields[field]], range(0, dataset.samples));
      values = this.fields[field].numeric ? numbersOf(cells) : categoriesOf(cells);
    }
    cache.delete(field);
    if (naming === this.naming) cache.set(field, values);
    for (const oldest of cache.keys()) if (cache.size * dataset.samples > CACHED_CELLS) cache.delete(oldest);
    return values;
  }

  /** The rows that pass, in order, and as a mask unless nothing was asked of them. */
  *find({
    within,
    search,
    searched,
    filters,
    sort,
  }: RowQuery): Work<{ rows: Int32Array; mask?: Uint8Array }> {
    const { samples } = this.clustering.dataset;
    let mask = within;
    const narrow = (passing: Uint8Array) => (mask = mask?.map((kept, row) => kept & passing[row]) ?? passing);
    for (const [key, text] of Object.entries(filters)) {
      // Half a comparison, as it is being typed, holds nothing back.
      if (!text.trim() || (this.fields[Number(key)].numeric && !numberFilter(text))) continue;
      narrow(yield* this.mark(Number(key), text, new Uint8Array(samples)));
    }
    for (const word of search.split(/\s+/).filter(Boolean)) {
      const found = new Uint8Array(samples);
      for (const field of searched) yield* this.mark(field, word, found);
      narrow(found);
    }
    const order = sort ? this.order(yield* this.values(sort.field), sort.descending) : range(0, samples);
    const kept = mask;
    return { rows: kept ? order.filter((row) => kept[row]) : order, mask };
  }

  /** Sets the mask to 1 where the field passes the filter. */
  private *mark(field: number, filter: string, mask: Uint8Array): Work<Uint8Array> {
    const passes = numberFilter(filter);
    if (this.fields[field].numeric && !passes) return mask;
    const values = yield* this.values(field);
    if ("codes" in values) {
      const passing = values.names.map(textFilter(filter));
      values.codes.forEach((code, row) => passing[code] && (mask[row] = 1));
    } else values.forEach((value, row) => passes?.(value) && (mask[row] = 1));
    yield;
    return mask;
  }

  /** Missing cells come last either way, and equal ones keep the file's order. */
  private order(values: Values, descending: boolean): Int32Array {
    if (this.sorted?.values === values && this.sorted.descending === descending) return this.sorted.rows;
    const keys = ("codes" in values ? textRanks(values) : values).map((key) =>
      Number.isNaN(key) ? Number.MAX_VALUE : descending ? -key : key,
    );
    const rows = range(0, keys.length).sort((a, b) => keys[a] - keys[b] || a - b);
    this.sorted = { values, descending, rows };
    return rows;
  }
}

/** Each cell's place in alphabetical order, in which "row 9" comes before "row 10". */
function textRanks({ names, codes }: Categories): Float64Array {
  const padded = (name: string) => name.toLowerCase().replace(/\d+/g, (digits) => digits.padStart(20, "0"));
  const collated = names.length <= MOST_COLLATED;
  const keys = collated ? names : names.map(padded);
  const compare = collated
    ? new Intl.Collator("en", { numeric: true }).compare
    : (a: string, b: string) => (a < b ? -1 : Number(a > b));
  const ranks = new Float64Array(names.length);
  [...names.keys()].sort((a, b) => compare(keys[a], keys[b])).forEach((code, rank) => (ranks[code] = rank));
  return Float64Array.from(codes, (code) => ranks[code] ?? NaN);
}
