import { CompressionType, setCompressionCodec, tableFromIPC, Type, type DataType } from "@uwdata/flechette";
import { decompressZstd } from "hyparquet-compressors";
import { InputError } from "../../engine/errors.ts";
import { checkLimit } from "../limits.ts";
import { RecordReader } from "../table/records.ts";
import { checkArrowLengths } from "./arrow-lengths.ts";
import { ascii } from "./bytes.ts";
import { damagedAs, pandasIndex } from "./data-frame.ts";
import { decompressLz4Frame } from "./lz4.ts";
import { tableVariable, type Reader } from "./variable.ts";

/** Arrow's file and stream formats; the first is also Feather, from version 2. */
export const readArrow: Reader = async (bytes) => {
  const content = await bytes.rest();
  if (content[0] !== 0xff && ascii(content.subarray(-6)) !== "ARROW1")
    throw new InputError("this Arrow file lacks its footer. It is cut off, or still being written.");
  let unpacked = 0;
  const register = (type: 0 | 1, decompress: (input: Uint8Array, output: Uint8Array) => Uint8Array) =>
    setCompressionCodec(type, {
      decode(input, length) {
        checkLimit("binaryBytes", (unpacked += length));
        return decompress(input, new Uint8Array(length));
      },
      encode: (input) => input,
    });
  const records = new RecordReader();
  const pandas = await damagedAs("Arrow", "its table", () => {
    register(CompressionType.LZ4_FRAME, decompressLz4Frame);
    register(CompressionType.ZSTD, decompressZstd);
    checkArrowLengths(content);
    const table = tableFromIPC(content, { useDate: true, useBigInt: true });
    checkLimit("samples", table.numRows);
    checkLimit("values", table.numRows * table.numCols);
    const columns = table.schema.fields.map(({ name, type }, i) => {
      const column = table.getChildAt(i);
      if (column.length !== table.numRows) throw new Error("columns differ in length");
      for (const batch of column.data) checkBatch(batch, 8 * (content.length + unpacked));
      return { name, column, bytes: holdsBytes(type) };
    });
    for (let row = 0; row < table.numRows; row++) {
      const record: Record<string, unknown> = Object.create(null);
      for (const { name, column, bytes: small } of columns) {
        const value: unknown = column.at(row);
        // A list of small numbers comes as the same type as binary data.
        record[name] = small && value instanceof Uint8Array ? Array.from(value) : value;
      }
      records.add(record);
    }
    return table.schema.metadata?.get("pandas");
  });
  return [tableVariable("", { table: records.finish(pandasIndex(pandas)), notes: [] })];
};

function holdsBytes(type: DataType): boolean {
  return type.typeId === Type.List || type.typeId === Type.LargeList || type.typeId === Type.FixedSizeList;
}

interface Batch {
  readonly length: number;
  readonly type: DataType;
  readonly offsets?: ArrayLike<number | bigint> | null;
  readonly children?: readonly Batch[] | null;
}

/** The library trusts lengths and offsets, and would build whatever list they describe. */
function checkBatch({ length, type, offsets, children }: Batch, bits: number): void {
  const [child] = children ?? [];
  let sound = type.typeId === Type.Null || length <= bits;
  if (type.typeId === Type.FixedSizeList) sound &&= length * type.stride <= child.length;
  else if (child && offsets && holdsBytes(type))
    for (let i = 0; i < length && sound; i++)
      sound = offsets[i] >= 0 && offsets[i] <= offsets[i + 1] && offsets[i + 1] <= child.length;
  if (!sound) throw new Error("impossible lengths");
  for (const inner of children ?? []) checkBatch(inner, bits);
}
