import { toCsv } from "../data/writers/csv.ts";
import { studyFigure } from "../figures/charts/study-figure.ts";
import { layOut } from "../figures/print/page.ts";
import { studyPanels } from "../figures/print/study-panels.ts";
import type { FigureStyle } from "../figures/print/style.ts";
import { pageToSvg } from "../figures/render/svg.ts";
import { tableToLatex } from "../studies/latex-table.ts";
import {
  isMostlyEmpty,
  type Chart,
  type GridChart,
  type Report,
  type ResultTable,
} from "../studies/report.ts";
import type { StudyName } from "../studies/studies.ts";
import type { StudyRunner } from "../studies/study-runner.ts";
import { tableToCsv, tableToText, tableValues } from "../studies/table-formats.ts";
import type { NamedFigure } from "./figures.ts";
import { writeWhole } from "./out.ts";
import { join } from "node:path";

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
  style: FigureStyle,
): void {
  const write = (name: string, text: string) => writeWhole(join(folder, name), text);
  for (const table of tables) {
    write(`${table.name}.csv`, tableToCsv(table));
    write(`${table.name}.tex`, tableToLatex(table, about));
  }
  for (const { name, figure } of chartFigures(charts)) {
    const { columns, rows } = figure.table();
    write(`${name}.svg`, pageToSvg(layOut(figure, style), metadata));
    write(`${name}.csv`, toCsv([columns, ...rows]));
  }
}

/** Each chart by itself, and those that belong together as panels. */
export function figuresOf({ plan }: StudyRunner, { charts }: Report): NamedFigure[] {
  return [...chartFigures(charts), ...studyPanels(plan.study.title, charts)];
}

function chartFigures(charts: Chart[]): NamedFigure[] {
  return charts.flatMap((chart) => {
    const figure = studyFigure(chart);
    return figure ? { name: chart.name, figure } : [];
  });
}
