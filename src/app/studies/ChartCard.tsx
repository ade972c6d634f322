import { memo } from "react";
import type { Source } from "../../data/source.ts";
import { studyFigure, studyFigureHeight } from "../../figures/charts/study-figure.ts";
import type { StudyRunner } from "../../studies/study-runner.ts";
import type { Chart } from "../../studies/report.ts";
import { FigureCard } from "../kit/FigureCard.tsx";
import { useStore } from "../store.ts";

interface Props {
  chart: Chart;
  studyRunner: StudyRunner;
  /** The data that the chart is about. */
  source: Source;
  /** Shown while it has no values. */
  placeholder: string;
}

function Card({ chart, studyRunner, source, placeholder }: Props) {
  const grid = chart.kind === "grid" ? chart : undefined;

  function open(cell: number) {
    const store = useStore.getState();
    if (store.source !== source) store.setSource(source);
    if (grid) store.openInExplore(grid.cells[cell].overrides);
  }

  return (
    <FigureCard
      title={chart.title}
      caption={grid ? `${chart.caption} Click a cell to open its run in Explore.` : chart.caption}
      figure={studyFigure(chart)}
      placeholder={placeholder}
      metadata={studyRunner.metadata}
      height={studyFigureHeight(chart)}
      onPick={grid && open}
    />
  );
}

/** A finished heatmap is costly to draw, and does not change while the other runs go on. */
function unchanged({ chart, studyRunner, placeholder }: Props, next: Props): boolean {
  if (studyRunner !== next.studyRunner || placeholder !== next.placeholder) return false;
  if (chart.kind === "coefficients" && next.chart.kind === "coefficients")
    return chart.coefficients === next.chart.coefficients;
  return chart === next.chart;
}

export const ChartCard = memo(Card, unchanged);
