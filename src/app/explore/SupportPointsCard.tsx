import { useMemo } from "react";
import { selectionAt, supportPoints } from "../../figures/explore/support-points.ts";
import { FigureCard } from "../kit/FigureCard.tsx";
import { Segments } from "../kit/Segments.tsx";
import { select, setView } from "./client.ts";
import { ClusterLegend } from "./ClusterLegend.tsx";
import { metadata, useExplore } from "./state.ts";
import { useScene } from "./use-named.ts";
import { useGlide } from "./use-glide.ts";

const PROJECTIONS = [
  { value: "neighbours", label: "Neighbours" },
  { value: "pca", label: "PCA" },
] as const;
const CAPTIONS = {
  neighbours: "Samples at a small angle lie together. When distant samples gather, atoms move to meet them.",
  pca: "The first two principal components. Subspaces through the origin overlap here.",
};

export function SupportPointsCard() {
  const scene = useScene();
  const plane = useExplore((state) => state.plane);
  const projection = useExplore((state) => state.view.projection);
  const glide = useGlide(plane);
  const [figure, onScreen] = useMemo(
    () =>
      scene && plane ? [false, true].map((unlisted) => supportPoints({ scene, plane, glide, unlisted })) : [],
    [scene, plane, glide],
  );
  return (
    <FigureCard
      title="Support points"
      caption={CAPTIONS[projection]}
      figure={figure}
      onScreen={onScreen}
      placeholder="Samples and atoms will appear here."
      metadata={metadata}
      controls={
        <Segments
          label="Projection"
          value={projection}
          choices={PROJECTIONS}
          onChange={(value) => setView({ projection: value })}
        />
      }
      legend={scene && <ClusterLegend scene={scene} />}
      onPick={(target) => scene && select(selectionAt(scene, target))}
    />
  );
}
