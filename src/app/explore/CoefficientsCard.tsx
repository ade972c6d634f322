import { useMemo, useState } from "react";
import { useShallow } from "zustand/react/shallow";
import { affinities, coefficients, type Sorting } from "../../figures/explore/coefficients.ts";
import { Button } from "../kit/Button.tsx";
import { FigureCard } from "../kit/FigureCard.tsx";
import { Segments } from "../kit/Segments.tsx";
import { select, setView } from "./client.ts";
import { metadata, useExplore } from "./state.ts";
import { useScene } from "./use-named.ts";

const LINKED = { atoms: "through the atoms they share", codes: "by their similar codes" };

export function CoefficientsCard() {
  const scene = useScene();
  const classes = useExplore(useShallow(({ about, status }) => status?.live?.classes ?? about?.classes));
  const samples = useExplore(({ about, status, scene }) =>
    status?.live && scene ? scene.positions.at(-1)! + 1 : about?.samples,
  );
  const graph = useExplore((state) => state.about?.settings.graph ?? "atoms");
  const affinity = useExplore((state) => state.view.affinity);
  const [chosen, setSorting] = useState<Sorting>("cluster");
  const sorting = chosen === "class" && !classes ? "cluster" : chosen;
  const figure = useMemo(
    () =>
      scene &&
      (scene.affinity
        ? affinities(scene, scene.affinity, sorting, samples)
        : coefficients(scene, sorting, classes, samples)),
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
          {scene?.affinity
            ? `The samples shown, linked as in the fit: ${LINKED[graph]}.`
            : "Each column codes a sample by atoms."}{" "}
          {figure && `${Math.round(100 * figure.inBlocks)} % of the weight is inside the blocks.`}{" "}
          <Button variant="quiet" className="in-caption" onClick={() => setView({ affinity: !affinity })}>
            {affinity ? "Show the codes" : "Show samples × samples"}
          </Button>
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
