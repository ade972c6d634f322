import { useMemo, useRef } from "react";
import { selectionAt, supportPoints } from "../../figures/explore/support-points.ts";
import { Button } from "../kit/Button.tsx";
import { FigureCard } from "../kit/FigureCard.tsx";
import { FigureView } from "../kit/FigureView.tsx";
import { Segments } from "../kit/Segments.tsx";
import { select, setView } from "./client.ts";
import { metadata, useExplore } from "./state.ts";
import { useScene } from "./use-named.ts";
import { useCamera } from "./use-camera.ts";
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
  const holder = useRef<HTMLDivElement>(null);
  const { camera, reset } = useCamera(holder, plane !== undefined);
  const glide = useGlide(plane);
  const figure = useMemo(
    () => scene && plane && supportPoints({ scene, plane, camera, glide }),
    [scene, plane, camera, glide],
  );
  return (
    <FigureCard
      title="Support points"
      caption={CAPTIONS[projection]}
      figure={figure}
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
    >
      <div ref={holder} className="figure-view">
        {figure && scene && (
          <FigureView figure={figure} onPick={(target) => select(selectionAt(scene, target))} />
        )}
      </div>
      {camera.k > 1 && (
        <Button className="reset-zoom" onClick={reset}>
          Reset zoom
        </Button>
      )}
    </FigureCard>
  );
}
