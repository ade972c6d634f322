import { useMemo } from "react";
import { count } from "../../data/wording.ts";
import { confusionFigure } from "../../figures/clusters/confusion.ts";
import { clamp } from "../../linalg/elementwise.ts";
import type { Confusion } from "../../session/clusters/confusion.ts";
import { metadata } from "../explore/state.ts";
import { Button } from "../kit/Button.tsx";
import { FigureCard } from "../kit/FigureCard.tsx";
import { useStore } from "../store.ts";
import { revealRows } from "./rows/RowsCard.tsx";
import { pickCells } from "./selection.ts";
import { useClusters } from "./state.ts";

export function ConfusionCard({ confusion }: { confusion: Confusion }) {
  const { classes, clusters, accuracy, mostConfused } = confusion;
  const naming = useStore((state) => state.naming);
  const cells = useClusters((state) => state.picked?.cells);
  const figure = useMemo(() => confusionFigure(confusion, naming, cells), [confusion, naming, cells]);
  const pair = mostConfused?.classes.map((i) => classes[i].name).join(" and ");
  const height = clamp(90 + 22 * classes.length, 200, 560);
  function show(...what: Parameters<typeof pickCells>) {
    pickCells(...what);
    revealRows();
  }
  const caption = (
    <>
      {(100 * accuracy).toFixed(1)} % lie in their class’s own cluster. Click a cell to see its samples.{" "}
      {mostConfused && (
        <Button
          variant="quiet"
          className="in-text"
          onClick={() => show(mostConfused.cells, `Classes ${pair}, confused`)}
        >
          Most confused: {pair} ({count(mostConfused.samples, "sample")})
        </Button>
      )}
    </>
  );
  return (
    <FigureCard
      title={figure.title}
      caption={caption}
      figure={figure}
      metadata={metadata}
      height={height}
      onPick={(target) => show([[Math.floor(target / clusters.length), target % clusters.length]])}
    />
  );
}
