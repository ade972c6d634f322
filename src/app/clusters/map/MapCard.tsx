import { useMemo, useState } from "react";
import { byCluster } from "../../../figures/clusters/coloring.ts";
import { mapFigure } from "../../../figures/clusters/map.ts";
import { WHOLE_MAP } from "../../../figures/clusters/map-geometry.ts";
import type { Overview } from "../../../session/clusters/service.ts";
import { metadata, useExplore } from "../../explore/state.ts";
import { Button } from "../../kit/Button.tsx";
import { FigureCard } from "../../kit/FigureCard.tsx";
import { Progress } from "../../kit/Progress.tsx";
import { useClusters } from "../state.ts";
import { ColorPicker } from "./ColorPicker.tsx";
import { LiveMap } from "./LiveMap.tsx";
import { MapLegend } from "./MapLegend.tsx";
import { zoomed } from "./use-gestures.ts";

export function MapCard({ overview }: { overview: Overview }) {
  const xy = useClusters((state) => state.xy);
  const coloring = useClusters((state) => state.coloring);
  const progress = useClusters((state) => state.mapProgress);
  const selected = useExplore((state) => state.selected);
  const hasPictures = useExplore((state) => state.about?.image !== undefined);
  const [viewpoint, move] = useState(WHOLE_MAP);
  const [lassoing, setLassoing] = useState(false);
  const { fileRows, labels } = overview;
  const description = useClusters((state) => state.description);
  const tagged = useMemo(
    () => (coloring?.ordered && description ? byCluster(description, labels) : coloring),
    [coloring, description, labels],
  );
  const figure = useMemo(
    () => xy && coloring && mapFigure({ xy, coloring, tagged, selected, viewpoint, fileRows }),
    [xy, coloring, tagged, selected, viewpoint, fileRows],
  );
  return (
    <FigureCard
      title="Map"
      caption={`Similar samples lie together; the gaps between groups mean little.${hasPictures ? " Zoom in to see the pictures." : ""}`}
      figure={figure}
      placeholder={<Progress label="Laying out the map" fraction={progress || undefined} />}
      metadata={metadata}
      controls={<ColorPicker overview={overview} />}
    >
      {figure && xy && coloring && tagged && (
        <div className="map-body">
          <LiveMap
            {...{ overview, xy, coloring, tagged, viewpoint, move, lassoing }}
            description={figure.description}
            onLassoed={() => setLassoing(false)}
          />
          <MapLegend coloring={coloring} />
          <div className="map-tools">
            <Button
              aria-pressed={lassoing}
              title="Draw around samples to select them, or drag with Shift"
              onClick={() => setLassoing(!lassoing)}
            >
              Lasso
            </Button>
            <div className="segments">
              <Button icon="restart" label="Reset zoom" onClick={() => move(WHOLE_MAP)} />
              <Button icon="minus" label="Zoom out" onClick={() => move(zoomed(viewpoint, 1 / 2))} />
              <Button icon="plus" label="Zoom in" onClick={() => move(zoomed(viewpoint, 2))} />
            </div>
          </div>
        </div>
      )}
    </FigureCard>
  );
}
