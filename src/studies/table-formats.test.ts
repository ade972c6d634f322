import Papa from "papaparse";
import { expect, test } from "vitest";
import { escapeLatex, tableToLatex } from "./latex-table.ts";
import type { ResultTable } from "./report.ts";
import { tableToCsv, tableToMarkdown, tableToText } from "./table-formats.ts";

const table: ResultTable = {
  name: "t",
  title: "Title",
  caption: "At λ1 = 0.",
  corner: "Method",
  columns: [
    { label: "ACC (%)", digits: 1, best: "highest" },
    { label: "ACC (%)", digits: 2, published: true },
  ],
  rows: [
    { label: "ℓ0-SSC", cells: [{ mean: 91.26, sd: 0.5 }, { mean: 73.2 }] },
    { label: "=SUM(A1)", cells: [{ mean: 8 }, undefined] },
  ],
};

test("CSV gives deviations a column, marks what is published, and runs no formula", () => {
  expect(Papa.parse(tableToCsv(table).trim()).data).toEqual([
    ["Method", "ACC (%)", "ACC (%) sd", "ACC (%), published"],
    ["ℓ0-SSC", "91.26", "0.5", "73.2"],
    ["'=SUM(A1)", "8", "", ""],
  ]);
});

test("LaTeX sets symbols as mathematics and the best value in bold", () => {
  expect(tableToLatex(table, "my_file.csv")).toBe(String.raw`\begin{table}
  \centering
  \caption{Title. At $\lambda_1$ = 0. Mean $\pm$ standard deviation. my\_file.csv}
  \smallskip\small\setlength{\tabcolsep}{4pt}\renewcommand{\arraystretch}{1.15}
  \begin{tabular}{lrr}
    \hline
    Method & ACC (\%) & \begin{tabular}[b]{@{}r@{}}ACC (\%),\\published\end{tabular} \\
    \hline
    $\ell_0$-SSC & \textbf{91.3} $\pm$ 0.5 & 73.20 \\
    =SUM(A1) & 8.0 & -- \\
    \hline
  \end{tabular}
\end{table}
`);
});

test("a LaTeX table that is too wide for one column takes both", () => {
  const wide = {
    ...table,
    rows: [{ ...table.rows[0], label: "A method with a name as long as half a column" }],
  };
  expect(tableToLatex(wide, "")).toMatch(/^\\begin\{table\*\}.*\\end\{table\*\}\n$/s);
});

test("a file's name stays text in LaTeX", () => {
  expect(escapeLatex("\\input{a}\n50% & $x^2 #1 ~<")).toBe(
    String.raw`\textbackslash{}input\{a\} 50\% \& \$x\textasciicircum{}2 \#1 \textasciitilde{}\textless{}`,
  );
});

test("text and Markdown hold the same cells", () => {
  expect(tableToText(table).split("\n").slice(1)).toEqual([
    "Method        ACC (%)   ACC (%), published",
    "ℓ0-SSC     91.3 ± 0.5                73.20",
    "=SUM(A1)          8.0                    –",
  ]);
  expect(tableToMarkdown(table).split("\n")[2]).toBe("| ℓ0-SSC | **91.3** ± 0.5 | 73.20 |");
});
