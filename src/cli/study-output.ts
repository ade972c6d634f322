import { join } from "node:path";
import { toCsv } from "../data/writers/csv.ts";
import { studyFigure, studyFigureSize } from "../figures/charts/study-figure.ts";
import { figureToSvg } from "../figures/render/svg.ts";
import type { StudyRunner } from "../studies/study-runner.ts";
import { isMostlyEmpty, type GridChart, type Report, type ResultTable } from "../studies/report.ts";
import type { StudyName } from "../studies/studies.ts";
import { tableToCsv, tableToLatex, tableToText, tableValues } from "../studies/table-formats.ts";
import { writeWhole } from "./out.ts";

/** The first grid is printed too, as it is the study's main result. */
export function studyToText({ tables, charts }: Report): string {
  const grid = charts.find((chart) => chart.kind === "grid");
  return [...(grid ? [gridTable(grid)] : []), ...tables].map(tableToText).join("\n\n");
}

function gridTable({ name, title, label, x, y, cells }: GridChart): ResultTable {
  const width = x.stops.length;
  return {
    name,
    title,
    caption: `${label}.${cells.some(isMostlyEmpty) ? " * Most codes are all zero, so samples go by their nearest atom." : ""}`,
    corner: `${y.label} \\ ${x.label}`,
    columns: x.stops.map((stop) => ({ label: stop.name, digits: 1 })),
    rows: y.stops.map((stop, i) => ({
      label: stop.name,
      cells: cells
        .slice(i * width, (i + 1) * width)
        .map((cell) => cell.value && { mean: cell.value.mean, starred: isMostlyEmpty(cell) }),
    })),
  };
}

/** What `oensc study --json` prints. Scripts rely on these names. */
export function studyToJson(
  study: StudyName,
  { plan, outcomes, complete }: StudyRunner,
  { tables }: Report,
): string {
  const runs = plan.jobs.flatMap(({ key, overrides }) => {
    const outcome = outcomes.get(key);
    return outcome ? { options: overrides, ...outcome.measures, error: outcome.failure } : [];
  });
  const named = tables.map((table) => [table.name, tableValues(table)]);
  const { samples } = plan.setup;
  return JSON.stringify({
    study,
    samples,
    seeds: plan.seeds,
    complete,
    tables: Object.fromEntries(named),
    runs,
  });
}

export function writeStudy(
  folder: string,
  { about, metadata }: StudyRunner,
  { tables, charts }: Report,
): void {
  const write = (name: string, text: string) => writeWhole(join(folder, name), text);
  for (const table of tables) {
    write(`${table.name}.csv`, tableToCsv(table));
    write(`${table.name}.tex`, tableToLatex(table, about));
  }
  for (const chart of charts) {
    const figure = studyFigure(chart);
    if (!figure) continue;
    const { columns, rows } = figure.table();
    write(`${chart.name}.svg`, figureToSvg(figure, { ...studyFigureSize(chart), metadata }));
    write(`${chart.name}.csv`, toCsv([columns, ...rows]));
  }
}
