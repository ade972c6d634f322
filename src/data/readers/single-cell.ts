import { Dataset, Group, type Entity } from "h5wasm";
import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import { TableBuilder } from "../table/builder.ts";
import { cellOf } from "../table/records.ts";
import { attribute, child, listOf, type Arrays } from "./hdf5-arrays.ts";
import { cellCounts } from "./tenx.ts";
import { tableVariable, type Variable } from "./variable.ts";

// The HDF5 layouts of single-cell data: AnnData (.h5ad) old and new, Cell Ranger's and Loom.

interface Frame {
  readonly index?: string[];
  readonly columns: Map<string, unknown[]>;
}

/** The file's variables, if it has one of these layouts. */
export function readSingleCell(file: Group, arrays: Arrays): Variable[] | undefined {
  const has = (group: Entity | null, ...names: string[]) => names.every((name) => child(group, name));
  if (attribute(file, "encoding-type") === "anndata" || has(file, "X", "obs", "var"))
    return readAnnData(file, arrays);
  if (has(file, "matrix", "row_attrs", "col_attrs")) return readLoom(file, arrays);
  // Cell Ranger 3 has one group "matrix"; 2 has one for each genome.
  const groups = file.keys().filter((key) => has(file.get(key), "barcodes", "data", "indices", "indptr"));
  if (groups.length === 0) return undefined;
  return groups.flatMap((key) => {
    const group = file.get(key);
    const features = child(group, "features");
    const matrix = arrays.matrix(group, key);
    const [barcodes, genes, types] = [
      child(group, "barcodes"),
      child(features, "name") ?? child(group, "gene_names") ?? child(features, "id") ?? child(group, "genes"),
      child(features, "feature_type"),
    ].map((entity) => arrays.strings(entity));
    return matrix ? cellCounts(matrix, 1, barcodes, genes, types) : [];
  });
}

function readAnnData(file: Group, arrays: Arrays): Variable[] {
  const frame = (entity: Entity | null) => readFrame(entity, child(file, "uns"), arrays);
  const cells = frame(child(file, "obs"));
  const genes = frame(child(file, "var")).index;
  const named = (name: string, entity: Entity | null, features?: string[]): Variable[] => {
    // An embedding may also be a data frame, or in old files a field of records; neither is offered.
    const matrix =
      entity instanceof Dataset && entity.metadata.compound_type ? undefined : arrays.matrix(entity, name);
    return matrix
      ? [{ ...matrix, samplesAxis: 0, axisNames: [cells.index, features], secondary: name !== "X" }]
      : [];
  };
  const inside = (key: string, features?: string[]) => {
    const group = child(file, key);
    return group instanceof Group
      ? group.keys().flatMap((name) => named(`${key}.${name}`, group.get(name), features))
      : [];
  };
  const raw = (key: string) => child(child(file, "raw"), key) ?? child(file, `raw.${key}`);
  const variables = named("X", child(file, "X"), genes);
  try {
    variables.push(
      ...inside("obsm"),
      ...inside("layers", genes),
      ...named("raw.X", raw("X"), frame(raw("var")).index),
    );
  } catch (error) {
    // Copies of the counts must not cost the counts themselves.
    if (!(error instanceof InputError) || variables.length === 0) throw error;
    variables[0] = { ...variables[0], notes: [`Layers and embeddings are not offered: ${error.message}`] };
  }
  return [...variables, ...annotations(cells)];
}

function readLoom(file: Group, arrays: Arrays): Variable[] {
  const [genes, cells] = ["row_attrs", "col_attrs"].map((key) => readFrame(file.get(key), null, arrays));
  const take = ({ columns }: Frame, ...names: string[]) => {
    const name = names.find((candidate) => columns.has(candidate)) ?? "";
    const values = columns.get(name)?.map(String);
    columns.delete(name);
    return values;
  };
  const matrix = arrays.matrix(file.get("matrix"), "matrix");
  const names = [take(cells, "CellID", "obs_names"), take(genes, "Gene", "var_names", "Accession")];
  return matrix ? [...cellCounts(matrix, 1, ...names), ...annotations(cells)] : [];
}

function annotations({ columns }: Frame): Variable[] {
  return [...columns].flatMap(([name, values]) => {
    if (values.length === 0) return [];
    const builder = new TableBuilder(1);
    for (const value of values) builder.add([cellOf(value)]);
    return { ...tableVariable(name, { table: builder.finish([name]), notes: [] }), annotation: true };
  });
}

/** A data frame: a group of columns, or before AnnData 0.7 an array of records with its categories in `uns`. */
function readFrame(entity: Entity | null, uns: Entity | null, arrays: Arrays): Frame {
  const columns = new Map<string, unknown[]>();
  let indexName = String(attribute(entity, "_index") ?? "_index");
  if (entity instanceof Dataset) {
    checkLimit("samples", entity.shape?.[0] ?? 0);
    const records = listOf(arrays.value(entity)).map(listOf);
    const members = entity.metadata.compound_type?.members ?? [];
    indexName = members[0]?.name;
    members.forEach(({ name }, i) => {
      const values = records.map((record) => record[i]);
      columns.set(name, decoded(values, arrays.strings(child(uns, `${name}_categories`))));
    });
  } else if (entity instanceof Group) {
    const keys = new Set([...listOf(attribute(entity, "column-order")).map(String), ...entity.keys()]);
    checkLimit("variables", keys.size);
    for (const name of keys) {
      const values = readColumn(child(entity, name), child(child(entity, "__categories"), name), arrays);
      if (values) columns.set(name, values);
    }
  }
  const index = columns.get(indexName)?.map(String);
  columns.delete(indexName);
  return { index, columns };
}

/** `categories` is where AnnData 0.7 keeps them; later they stand in the column's own group, as does a mask. */
function readColumn(entity: Entity | null, categories: Entity | null, arrays: Arrays): unknown[] | undefined {
  const vector = (part: Entity | null) => {
    if (!(part instanceof Dataset) || part.shape?.length !== 1) return undefined;
    checkLimit("samples", part.shape[0]);
    const value = arrays.value(part);
    return value === null ? undefined : listOf(value);
  };
  const mask = vector(child(entity, "mask"));
  const values = vector(child(entity, "codes") ?? child(entity, "values") ?? entity);
  const listed = child(entity, "categories") ?? categories;
  const names = arrays.strings(child(listed, "values") ?? listed);
  return values && decoded(mask ? values.map((value, i) => (mask[i] ? null : value)) : values, names);
}

function decoded(codes: unknown[], categories?: readonly string[]): unknown[] {
  return categories ? codes.map((code) => categories[Number(code)] ?? null) : codes;
}
