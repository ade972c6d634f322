import { oneLine } from "../data/wording.ts";
import { toCsv } from "../data/writers/csv.ts";
import type { Column, ResultTable, Stat } from "./report.ts";

export interface ShownCell {
  mean: string;
  sd?: string;
  best: boolean;
}

function headingOf({ label, published }: Column): string {
  return published ? `${label}, published` : label;
}

/** The cells as they are printed, by rows. Values that print alike share the first place, unless all of them do. */
export function shownCells({ columns, rows }: ResultTable): (ShownCell | undefined)[][] {
  const firsts = columns.map(({ best, digits }, j) => {
    const means = rows.flatMap(({ cells }) => cells[j]?.mean ?? []);
    const [lowest, highest] = [Math.min(...means), Math.max(...means)].map((value) => value.toFixed(digits));
    return best && lowest !== highest ? { lowest, highest }[best] : undefined;
  });
  return rows.map(({ cells }) =>
    cells.map((cell, j) => {
      const mean = cell?.mean.toFixed(columns[j].digits);
      return mean === undefined
        ? mean
        : {
            mean: cell?.starred ? `*${mean}` : mean,
            sd: cell?.sd?.toFixed(columns[j].digits),
            best: mean === firsts[j],
          };
    }),
  );
}

/** The heading, then a record for each row. A deviation has a column of its own, and a missing value is null. */
export function tableValues({ corner, columns, rows }: ResultTable): (string | number | null)[][] {
  const deviates = columns.map((_, j) => rows.some(({ cells }) => cells[j]?.sd !== undefined));
  const rounded = (value?: number) => (value === undefined ? null : Number(value.toPrecision(6)));
  const values = (cell: Stat | undefined, j: number) =>
    [cell?.mean, ...(deviates[j] ? [cell?.sd] : [])].map(rounded);
  return [
    [
      corner,
      ...columns.flatMap((column, j) => [headingOf(column), ...(deviates[j] ? [`${column.label} sd`] : [])]),
    ],
    ...rows.map(({ label, cells }) => [label, ...cells.flatMap(values)]),
  ];
}

export function tableToCsv(table: ResultTable): string {
  return toCsv(tableValues(table));
}

interface Dialect {
  escape(text: string): string;
  plusMinus: string;
  dash: string;
  bold(text: string): string;
}

export function lines(table: ResultTable, { escape, plusMinus, dash, bold }: Dialect): string[][] {
  const text = (cell?: ShownCell) =>
    cell ? (cell.best ? bold(cell.mean) : cell.mean) + (cell.sd ? plusMinus + cell.sd : "") : dash;
  return [
    [table.corner, ...table.columns.map(headingOf)].map(escape),
    ...shownCells(table).map((cells, i) => [escape(table.rows[i].label), ...cells.map(text)]),
  ];
}

/** Labels stand to the left and numbers to the right. */
function aligned(cells: string[][]): string[][] {
  const widths = cells[0].map((_, j) => Math.max(...cells.map((line) => line[j].length)));
  return cells.map((line) => line.map((text, j) => (j ? text.padStart(widths[j]) : text.padEnd(widths[j]))));
}

export function tableToText(table: ResultTable): string {
  const cells = aligned(lines(table, { escape: oneLine, plusMinus: " ± ", dash: "–", bold: (text) => text }));
  return [`${table.title}. ${table.caption}`, ...cells.map((line) => line.join("   "))].join("\n");
}

export function tableToMarkdown(table: ResultTable): string {
  const escape = (text: string) => oneLine(text).replace(/[\\|*_`<[]/g, "\\$&");
  const [head, ...body] = lines(table, {
    escape,
    plusMinus: " ± ",
    dash: "–",
    bold: (text) => `**${text}**`,
  });
  return [head, head.map((_, j) => (j ? "--:" : "---")), ...body]
    .map((line) => `| ${line.join(" | ")} |`)
    .join("\n");
}
