export const FROM_PYTHON =
  'Load it in Python and save it with numpy.savez("data.npz", X=features, y=labels).';
const FROM_R = 'Load it in R and save it with write.csv(table, "data.csv").';
const AS_TABLE = "Export the table as CSV or Parquet.";

/** Formats that people bring and that are not read, by their first bytes, with the way out. */
const REFUSED: readonly [signatures: (string | RegExp)[], message: string][] = [
  [
    ["\x80\x02", "\x80\x03", "\x80\x04", "\x80\x05", "(dp0\n", "(dp1\n", "(lp0\n", "cnumpy"],
    `it is a Python pickle, which can run code and is never opened. ${FROM_PYTHON}`,
  ],
  [
    ["RDX2", "RDX3", "RDA2", "RDA3", "X\n\0\0", /^A\n[23]\n\d{6}\n\d{6}\n/, /^(?:\S+ <-\s+)?structure\(/],
    `it is R data (.RData, .rds or dput). ${FROM_R}`,
  ],
  [["\xd0\xcf\x11\xe0"], "it is an old (.xls) or password-protected workbook. Save it as .xlsx or CSV."],
  [["PARE"], "it is encrypted Parquet. Save it without encryption."],
  [["FEA1"], "it is Feather of version 1. Save it again with a current pyarrow or R arrow."],
  [["Octave-1-"], 'it is in Octave\'s binary format. Save it with save("-v7", "data.mat", "X").'],
  [["$FL2", "$FL3"], `it is an SPSS file. ${AS_TABLE}`],
  [["<stata_dta>"], `it is a Stata file. ${AS_TABLE}`],
  [[`${"\0".repeat(12)}\xc2\xea\x81\x60`, "HEADER RECORD*******"], `it is a SAS file. ${AS_TABLE}`],
  [["SQLite format 3", /^.{8}DUCK.\0/s], `it is a database. ${AS_TABLE}`],
  [["Obj\x01", /^ORC[^ -~]/], `it is Avro or ORC. ${AS_TABLE}`],
  [["CDF\x01", "CDF\x02", "CDF\x05", "\x0e\x03\x13\x01"], `it is classic NetCDF or HDF4. ${FROM_PYTHON}`],
  [["SIMPLE  ="], `it is a FITS file. ${FROM_PYTHON}`],
  [[/^FCS\d\.\d/], `it is a flow cytometry (FCS) file. ${AS_TABLE}`],
  [
    [/^.{4}\0{4}\{"/s, "GGUF", "\xba\x16\x4f\x2f"],
    `it holds a model's tensors (safetensors, GGUF or fastText). ${FROM_PYTHON}`,
  ],
  [
    ["##fileformat=VCF", /^>.*\r?\n[A-Z]{20}/, /^@.*\r?\n[ACGTN]{20}/],
    "it holds sequences or variants (FASTA, FASTQ or VCF). Make a table of counts or genotypes from it.",
  ],
  [[/^ply\r?\nformat /], "it is a PLY point cloud. Save its points as CSV or .npy."],
  [[/^@problemName/im], "it is a time series file of sktime (.ts). Use the set's ARFF or TSV version."],
  [
    [/^BZh\d1AY/, "\xfd7zXZ", "7z\xbc\xaf", "Rar!", "\x28\xb5\x2f\xfd", "\x1f\x9d", "\x04\x22\x4d\x18"],
    `only gzip and zip are unpacked here. Unpack it first; if it is R data: ${FROM_R}`,
  ],
  [[/^.{257}ustar/s], "it is a tar archive. Unpack it, and open the files inside."],
  [
    ["\x89PNG", "\xff\xd8\xff", "II*\0", "MM\0*", /^BM.{13}\0{3}/s, /^P[2356]\s+(?:#|\d+\s+\d+\s)/],
    "it is a picture, and so a single sample. Open a folder or a zip of pictures.",
  ],
  [["GIF8", /^RIFF.{4}WEBP/s], "it is a picture of a kind that is not read. Save the pictures as PNG."],
  [["%PDF", "{\\rtf"], "it is a document, not a table of samples."],
  [["\xff\xfe\0\0", "\0\0\xfe\xff"], "it is UTF-32 text. Save it as UTF-8."],
  [
    [/^\{\s*"format":\s*"oensc/],
    "it is a saved run or model, which holds no samples. Name the data that it was made from.",
  ],
  [["version https://git-lfs"], "it is a Git LFS pointer. Fetch the file itself with git lfs pull."],
];

/** Why a file that starts with these bytes, one a character, is not read. */
export function refusal(start: string): string | undefined {
  const matches = (signature: string | RegExp) =>
    typeof signature === "string" ? start.startsWith(signature) : signature.test(start);
  return REFUSED.find(([signatures]) => signatures.some(matches))?.[1];
}
