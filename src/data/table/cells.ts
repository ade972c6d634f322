/** A cell as a reader hands it over: a number, or text that may yet turn out to be one. "" is empty. */
export type Cell = string | number;
export type Decimal = "point" | "comma";

const PLAIN = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;
const PLAIN_COMMA = /^[+-]?(?:\d+(?:,\d*)?|,\d+)(?:e[+-]?\d+)?$/i;
const MISSING =
  /^(?:|\?|\.|-+|[–—]|n\.?\/?a\.?|<na>|[+-]?nan|null|\\n|[+-]?inf(?:inity)?|#[a-z/0]+[!?]|#n\/a)$/i;
const GROUPED = {
  point: /^[+-]?[1-9]\d{0,2}(?:,\d{2})*(?:[,'’\s]\d{3})+(?:\.\d*)?$/,
  comma: /^[+-]?[1-9]\d{0,2}(?:[.'’\s]\d{3})+(?:,\d*)?$/,
};
const LONGEST_NUMBER = 400;

export function isMissing(text: string): boolean {
  return text.length < 12 && MISSING.test(text);
}

/** A number as programs write it, else NaN. */
export function plainNumber(text: string, decimal: Decimal): number {
  if (decimal === "point") return PLAIN.test(text) ? Number(text) : NaN;
  return PLAIN_COMMA.test(text) ? Number(text.replace(",", ".")) : NaN;
}

/** A number as a spreadsheet shows it, with thousands marks, currency, percent or brackets; else NaN. */
export function formattedNumber(text: string, decimal: Decimal): number {
  if (text.length > LONGEST_NUMBER || !/\p{Nd}/u.test(text)) return NaN;
  let bare = text
    .normalize("NFKC")
    .replace(/^'|^="(.*)"$/, "$1")
    .replace(/\s?[$€£¥₹]\s?/, "")
    .replace(/^[−–]/, "-");
  bare = bare.replace(/^\((.*)\)$|^([\d.,]+)-$/, "-$1$2");
  const percent = bare.endsWith("%");
  if (percent) bare = bare.slice(0, -1).trimEnd();
  if (GROUPED[decimal].test(bare)) bare = bare.replace(decimal === "point" ? /[,'’\s]/g : /[.'’\s]/g, "");
  return plainNumber(bare, decimal) / (percent ? 100 : 1);
}

/** The cell's number under either decimal mark, else NaN: enough to tell data from headings. */
export function anyNumber(cell: Cell): number {
  if (typeof cell === "number") return cell;
  if (PLAIN.test(cell)) return Number(cell);
  const value = formattedNumber(cell.trim(), "point");
  return Number.isNaN(value) ? formattedNumber(cell.trim(), "comma") : value;
}

/** Text without what cannot be seen: odd spaces, control characters and a terminal's colour codes. */
export function tidy(text: string): string {
  return text
    .replace(/\p{Cc}\[[\d;]*m/gu, "")
    .replace(/\s+/g, " ")
    .replace(/[\p{Cc}\u200b\u00ad]/gu, "")
    .normalize()
    .trim();
}

/** What spellings of one value share. Short codes keep their case, as "a" and "A" may be two classes. */
export function spellingKey(text: string): string {
  const key = text.normalize("NFKC");
  return key.length > 3 ? key.toLowerCase().replace(/\.$/, "") : key;
}

export function isBlank(cell: Cell): boolean {
  return typeof cell === "string" && cell.trim() === "";
}

/** The decimal mark that most cells demand. Cells like "1,234" fit both, and decide only through `ifOpen`. */
export function guessDecimal(rows: readonly (readonly Cell[])[], ifOpen: Decimal): Decimal {
  let lean = 0;
  let open = false;
  for (const cells of rows) {
    for (const cell of cells) {
      if (typeof cell === "number" || !/[.,]/.test(cell)) continue;
      // Most cells are plain, and cannot be thousands: they need no closer look.
      if (PLAIN.test(cell) && !GROUPED.comma.test(cell)) {
        lean--;
        continue;
      }
      const asPoint = !Number.isNaN(formattedNumber(cell.trim(), "point"));
      const asComma = !Number.isNaN(formattedNumber(cell.trim(), "comma"));
      lean += Number(asComma) - Number(asPoint);
      open ||= asPoint && asComma && cell.includes(",");
    }
  }
  if (lean !== 0) return lean > 0 ? "comma" : "point";
  return open ? ifOpen : "point";
}
