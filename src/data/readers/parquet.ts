import { parquetMetadata, parquetReadObjects, parquetSchema, type FileMetaData } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { InputError } from "../../engine/errors.ts";
import { nextTask } from "../../linalg/work.ts";
import { checkLimit } from "../limits.ts";
import { RecordReader } from "../table/records.ts";
import { ascii } from "./bytes.ts";
import { damagedAs, pandasIndex } from "./data-frame.ts";
import { checkPages } from "./parquet-pages.ts";
import { tableVariable, type Reader } from "./variable.ts";

/** Columns in groups of rows, described by a footer. */
export const readParquet: Reader = async (bytes) => {
  const content = await bytes.rest();
  if (ascii(content.subarray(-4)) !== "PAR1")
    throw new InputError("this Parquet file lacks its footer. It is cut off, or still being written.");
  const file = content.buffer;
  const records = new RecordReader();
  const metadata = await damagedAs("Parquet", "its footer", () =>
    checked(parquetMetadata(file), file.byteLength),
  );
  const columns = await damagedAs("Parquet", "its footer", () =>
    parquetSchema(metadata).children.map(({ element }) => element.name),
  );
  let rowStart = 0;
  for (const group of metadata.row_groups) {
    const rowEnd = rowStart + Number(group.num_rows);
    await damagedAs("Parquet", `the group of rows from ${rowStart + 1}`, async () => {
      for (const { meta_data: column } of group.columns) if (column) checkPages(file, metadata, column);
      const options = { file, metadata, columns, rowStart, rowEnd, compressors };
      const rows = await parquetReadObjects(options);
      if (rows.length !== rowEnd - rowStart) throw new Error("rows are missing");
      for (const row of rows) records.add(row);
    });
    rowStart = rowEnd;
    await nextTask();
  }
  const pandas = metadata.key_value_metadata?.find(({ key }) => key === "pandas")?.value;
  return [tableVariable("", { table: records.finish(pandasIndex(pandas)), notes: [] })];
};

function checked(metadata: FileMetaData, size: number): FileMetaData {
  let [rows, values] = [0, 0];
  for (const group of metadata.row_groups) {
    checkLimit("samples", (rows += Number(group.num_rows)));
    let inGroup = 0;
    for (const { meta_data: column } of group.columns) {
      if (!column || column.total_compressed_size > size || column.num_values < group.num_rows)
        throw new Error("impossible sizes");
      checkLimit("binaryBytes", Number(column.total_uncompressed_size));
      checkLimit("values", (values += Number(column.num_values)));
      checkLimit("groupValues", (inGroup += Number(column.num_values)), "a group of its rows");
    }
  }
  if (rows !== Number(metadata.num_rows)) throw new Error("rows are missing");
  return metadata;
}
