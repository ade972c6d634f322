// What people call things. A name is a hint only: the content must fit it too.

const SURE_LABEL =
  /^(?:(?:true|gt|ground|class|target|train|test)_?)?(?:labels?|lbls?|class(?:es)?|targets?|gnd|gt|truth|species|ys?)(?:_?(?:id|name|label|true|idx|index|value|code))?$/;
const LIKELY_LABEL =
  /^(?:category|cluster|celltypes?|annotation|topic|clase|classe|klasse|digit|letter|lettr|diagnosis|outcome|variety|cultivar|type|group|activity|subject|person|quality|survived|churn|attack|lab|l|s)(?:_?(?:id|name|label))?$|_(?:labels?|class|type)$/;
const IDENTIFIER =
  /^(?:|id|ids|idx|index|row|row_?names?|rownum|no|nr|unnamed_\d+|uuid|sample_code_number|s_no|serial_no)$|_id$|^id_/;
const FEATURES = /^(?:x|fea|feas|feat|features?|data|samples|images?|inputs?)$/;
const SPLIT = /train(?:ing)?|test(?:ing)?|t10k|(?<=\b[xy]_?)t[re]$|val(?:id(?:ation)?)?(?![a-z])/;

/** Lower case with "_" between words: "Customer ID" and "customerId" are both "customer_id". */
function plain(name: string): string {
  const words = name.replace(/([a-z])([A-Z])/g, "$1_$2").toLowerCase();
  return words.match(/[\p{L}\p{N}]+/gu)?.join("_") ?? "";
}

/** An array's own name, without its struct and without "train" or "test". */
function stem(name: string): string {
  return plain((name.split(".").at(-1) ?? "").toLowerCase().replace(SPLIT, "_"));
}

/** 2 for a name that means labels, 1 for one that often does, else 0. */
export function labelRank(columnName: string): number {
  const name = plain(columnName);
  return SURE_LABEL.test(name) ? 2 : LIKELY_LABEL.test(name) ? 1 : 0;
}

export function arrayLabelRank(arrayName: string): number {
  return labelRank(stem(arrayName));
}

export function namesFeatures(arrayName: string): boolean {
  return FEATURES.test(stem(arrayName));
}

export function namesIdentifier(columnName: string): boolean {
  return IDENTIFIER.test(plain(columnName)) && columnName.trim() !== "%";
}

/** What the first column of a table of genes × samples is called. */
export function namesGenes(columnName: string): boolean {
  return /^(?:genes?|probe|probeset|id_ref|entrez|ensembl|hugo|symbol|transcript|otu|asv)(?:_?(?:gene|set))?(?:_?(?:id|name|symbol)s?)?$/.test(
    plain(columnName),
  );
}

/** A cell's barcode, or a sample's number in GEO, SRA or TCGA. */
export function namesSpecimen(columnName: string): boolean {
  return /[ACGT]{12}|^[ACGT]{4}\w*[-.]\d$|^(?:GSM\d{4}|[SED]RR\d{5}|TCGA[-.]|GTEX[-.])/.test(columnName);
}

export function namesDate(columnName: string): boolean {
  return /(?:^|_)(?:date|datetime|timestamp)$/.test(plain(columnName));
}

/** Names that mean either the moment of a sample or a duration; only the values can tell. */
export function mayNameTime(columnName: string): boolean {
  return /^(?:t|ts|time|zeit|epoch|seconds|elapsed|unix_?time)(?:_(?:s|ms|sec|stamp|utc))?$|_(?:time|at|ts)$/.test(
    plain(columnName),
  );
}

/** Names such as V13, col_4 or 12, which say no more than the column's place. */
export function isGeneric(columnName: string): boolean {
  return /^(?:v|x|c(?=\d)|col|column|var|field|att|attr|attribute)?_?\d*$/.test(plain(columnName));
}

/** "train", "test" or "val", if the name says which part of a set this is. */
export function splitOf(name: string): string | undefined {
  return SPLIT.exec(name.toLowerCase())?.[0]
    .replace(/^(?:t10k|te)$/, "test")
    .replace(/^tr$/, "train")
    .replace(/ing$|id.*$/, "");
}

export function withoutSplit(name: string): string {
  return name.toLowerCase().replace(SPLIT, "");
}
