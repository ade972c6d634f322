import type { ColumnMetaData, FileMetaData } from "hyparquet";
import { compressors } from "hyparquet-compressors";
import { parquetHeader } from "hyparquet/src/column.js";
import { decompressPage } from "hyparquet/src/datapage.js";
import { getMaxDefinitionLevel, getMaxRepetitionLevel, getSchemaPath } from "hyparquet/src/schema.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import { viewOf } from "./bytes.ts";

// The Parquet library takes a page's word for its size and for the length of each run of equal values, so one wrong
// byte can take all the memory. These checks go first, and throw where a page holds more than its column.

/** Writers fill a page's last run up to a round number. */
const PADDING = 4096;

export function checkPages(file: ArrayBuffer, { schema }: FileMetaData, column: ColumnMetaData): void {
  const start = Number(column.dictionary_page_offset || column.data_page_offset);
  const chunk = new Uint8Array(file, start, Number(column.total_compressed_size));
  const reader = { view: viewOf(chunk), offset: 0 };
  const path = getSchemaPath(schema, column.path_in_schema);
  const levelBits = [getMaxRepetitionLevel(path), getMaxDefinitionLevel(path)].map(
    (level) => 32 - Math.clz32(level),
  );
  for (let total = 0; total < column.num_values;) {
    const page = parquetHeader(reader);
    const { compressed_page_size: stored, uncompressed_page_size: size, data_page_header_v2: second } = page;
    const { num_values: values = 0, encoding = "" } = second ?? page.data_page_header ?? {};
    const sound =
      Math.min(values, stored, second?.num_nulls ?? 0) >= 0 &&
      (total += values) <= column.num_values &&
      (page.dictionary_page_header?.num_values ?? 0) <= 8 * size &&
      size <= column.total_uncompressed_size;
    if (!sound) throw new Error("a page is larger than its column");
    const body = chunk.subarray(reader.offset, (reader.offset += stored));
    if (values === 0) continue;

    // Version 1 compresses the levels with the values, each list after its length; version 2 leaves them outside.
    let rest = second ? body : decompressPage(body, size, column.codec, compressors);
    const lengths = second && [second.repetition_levels_byte_length, second.definition_levels_byte_length];
    levelBits.forEach((bits, i) => {
      const prefix = lengths || bits === 0 ? 0 : 4;
      if (bits > 0) checkRuns(rest.subarray(prefix), bits, values);
      rest = rest.subarray(lengths?.[i] ?? (prefix && prefix + viewOf(rest).getUint32(0, true)));
    });
    if (!/DICTIONARY|RLE/.test(encoding) || rest.length === 0) continue;
    if (lengths && second.is_compressed !== false)
      rest = decompressPage(rest, size - lengths[0] - lengths[1], column.codec, compressors);
    if (column.type === "BOOLEAN") checkRuns(rest.subarray(4), 1, values);
    else checkRuns(rest.subarray(1), rest[0], values - (second?.num_nulls ?? 0));
  }
}

/** Runs that repeat one value, or pack several groups of eight, in `bits` each. */
function checkRuns(bytes: Uint8Array, bits: number, values: number): void {
  const reader = { view: viewOf(bytes), offset: 0 };
  for (let seen = 0; seen < values && reader.offset < bytes.length;) {
    const header = readVarInt(reader);
    const [packed, length] = [header & 1, header >>> 1];
    seen += packed ? 8 * length : length;
    reader.offset += packed ? length * bits : Math.ceil(bits / 8);
    if (seen > values + PADDING) throw new Error("a run is longer than its page");
  }
}
