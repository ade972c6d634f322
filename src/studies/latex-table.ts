import { oneLine } from "../data/wording.ts";
import type { ResultTable } from "./report.ts";
import { lines } from "./table-formats.ts";

// prettier-ignore
const LATEX: Readonly<Record<string, string>> = {
  "\\": "\\textbackslash{}", "~": "\\textasciitilde{}", "^": "\\textasciicircum{}", "<": "\\textless{}", ">": "\\textgreater{}",
  "|": "\\textbar{}", "[": "{[}", "]": "{]}", "*": "{*}", "λ": "$\\lambda$", "ℓ": "$\\ell$", "δ": "$\\delta$", "σ": "$\\sigma$",
  "×": "$\\times$", "±": "$\\pm$", "−": "$-$", "≥": "$\\geq$", "≤": "$\\leq$", "→": "$\\to$",
};

export function escapeLatex(text: string): string {
  return oneLine(text).replace(/[λℓ][012]?|[\\~^<>|[\]*δσ×±−≥≤→&%$#_{}]/g, ([symbol, index]) =>
    index ? LATEX[symbol].replace(/\$$/, () => `_${index}$`) : (LATEX[symbol] ?? `\\${symbol}`),
  );
}

/** How many characters of small type fit in one column of a journal, and in two. */
const ROOM = { column: 54, page: 112 };
/** A heading is broken into lines of about this many characters. */
const HEADING = 10;

/** A table that needs no package, and spans both columns where one is too narrow. `about` joins the caption. */
export function tableToLatex(table: ResultTable, about: string): string {
  const plain = lines(table, { escape: oneLine, plusMinus: " ± ", dash: "–", bold: (text) => text });
  const [, ...body] = lines(table, {
    escape: escapeLatex,
    plusMinus: " $\\pm$ ",
    dash: "--",
    bold: (text) => `\\textbf{${text}}`,
  });
  const headings = plain[0].map(broken);
  const widths = headings.map((parts, j) =>
    Math.max(...[...parts, ...plain.slice(1).map((row) => row[j])].map(({ length }) => length)),
  );
  const width = widths.reduce((all, own) => all + own + 2, 0);
  const environment = width > ROOM.column ? "table*" : "table";
  const head = headings.map((parts, j) => {
    const text = parts.map(escapeLatex).join("\\\\");
    return parts.length > 1 ? `\\begin{tabular}[b]{@{}${j ? "r" : "l"}@{}}${text}\\end{tabular}` : text;
  });
  const deviates = table.rows.some(({ cells }) => cells.some((cell) => cell?.sd !== undefined));
  const caption = `${table.title}. ${table.caption}${deviates ? " Mean ± standard deviation." : ""} ${about}`;
  const row = (cells: string[]) => `    ${cells.join(" & ")} \\\\`;
  return [
    `\\begin{${environment}}`,
    "  \\centering",
    `  \\caption{${escapeLatex(caption)}}`,
    `  \\smallskip${width > ROOM.page ? "\\scriptsize" : "\\small"}\\setlength{\\tabcolsep}{4pt}\\renewcommand{\\arraystretch}{1.15}`,
    `  \\begin{tabular}{l${"r".repeat(table.columns.length)}}`,
    "    \\hline",
    row(head),
    "    \\hline",
    ...body.map(row),
    "    \\hline",
    "  \\end{tabular}",
    `\\end{${environment}}\n`,
  ].join("\n");
}

function broken(heading: string): string[] {
  const parts: string[] = [];
  for (const word of heading.split(" ")) {
    const last = parts.length - 1;
    if (last >= 0 && parts[last].length + word.length <= HEADING) parts[last] += ` ${word}`;
    else parts.push(word);
  }
  return parts;
}
