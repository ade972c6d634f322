import { useMemo } from "react";
import { toNpy } from "../../data/writers/npz.ts";
import { mapFigure, spectraFigure } from "../../kinds/scene/figure.ts";
import { mapArray, type SceneView } from "../../kinds/scene/view.ts";
import { metadata } from "../explore/state.ts";
import { Button } from "../kit/Button.tsx";
import { download } from "../kit/download.ts";
import { FigureCard } from "../kit/FigureCard.tsx";

export function SceneCards({ view }: { view?: SceneView }) {
  const [map, spectra] = useMemo(() => (view ? [mapFigure(view), spectraFigure(view)] : []), [view]);
  return (
    <>
      <FigureCard
        title="Cluster map"
        caption={`Each pixel takes its cluster's colour as it comes.${view?.classes ? " A class has the colour of the cluster that matches it." : ""}`}
        figure={map}
        placeholder="The map will appear here."
        metadata={metadata}
        moreExports={
          <Button
            variant="quiet"
            label="Export NPY"
            disabled={!view}
            onClick={() => view && download("cluster-map.npy", toNpy(mapArray(view)))}
          >
            NPY
          </Button>
        }
      />
      <FigureCard
        title="Mean spectra"
        caption="Of each cluster's pixels, as the file has them."
        figure={spectra}
        placeholder="The spectra will appear here."
        metadata={metadata}
      />
    </>
  );
}
