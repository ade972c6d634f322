import { useMemo, useState } from "react";
import { coefficients, type Sorting } from "../../figures/explore/coefficients.ts";
import { FigureCard } from "../kit/FigureCard.tsx";
import { Segments } from "../kit/Segments.tsx";
import { select } from "./client.ts";
import { metadata, useExplore } from "./state.ts";

export function CoefficientsCard() {
  const scene = useExplore((state) => state.scene);
  const classes = useExplore((state) => state.about?.classes);
  const samples = useExplore((state) => state.about?.samples);
  const [chosen, setSorting] = useState<Sorting>("cluster");
  const sorting = chosen === "class" && !classes ? "cluster" : chosen;
  const figure = useMemo(
    () => scene && coefficients(scene, sorting, classes, samples),
    [scene, sorting, classes, samples],
  );
  const choices = [
    { value: "cluster", label: "Cluster" },
    { value: "class", label: "True class", disabled: !classes },
    { value: "arrival", label: "Arrival" },
  ] as const;
  return (
    <FigureCard
      title="Coefficients"
      caption={
        <>
          Each column codes a sample by atoms.{" "}
          {figure && `${Math.round(100 * figure.inBlocks)} % of the weight is inside the blocks.`}
        </>
      }
      figure={figure}
      placeholder="Each sample's code will appear here."
      metadata={metadata}
      controls={<Segments label="Sort by" value={sorting} choices={choices} onChange={setSorting} />}
      onPick={(target) => select(figure?.selectionAt(target))}
    />
  );
}
