import { useMemo } from "react";
import { confusionFigure } from "../../figures/clusters/confusion.ts";
import { clamp } from "../../linalg/elementwise.ts";
import type { Confusion } from "../../session/clusters/confusion.ts";
import { metadata } from "../explore/state.ts";
import { FigureCard } from "../kit/FigureCard.tsx";
import { useStore } from "../store.ts";
import { MostConfused } from "./MostConfused.tsx";
import { revealRows } from "./rows/RowsCard.tsx";
import { pickCells } from "./selection.ts";
import { useClusters } from "./state.ts";

export function ConfusionCard({ confusion }: { confusion: Confusion }) {
  const { classes, clusters, accuracy } = confusion;
  const naming = useStore((state) => state.naming);
  const cells = useClusters((state) => state.picked?.cells);
  const figure = useMemo(() => confusionFigure(confusion, naming, cells), [confusion, naming, cells]);
  const height = clamp(90 + 22 * classes.length, 200, 560);
  function show(target: number) {
    pickCells([[Math.floor(target / clusters.length), target % clusters.length]]);
    revealRows();
  }
  const caption = (
    <>
      {(100 * accuracy).toFixed(1)} % lie in their class’s own cluster. Click a cell to see its samples.{" "}
      <MostConfused confusion={confusion} />
    </>
  );
  return (
    <FigureCard
      title={figure.title}
      caption={caption}
      figure={figure}
      metadata={metadata}
      height={height}
      onPick={show}
    />
  );
}
