import { useMemo, useState } from "react";
import { formatNumber } from "../../figures/parts/axes.ts";
import { gallery } from "../../figures/explore/gallery.ts";
import { inspector } from "../../figures/explore/inspector.ts";
import { spectrum } from "../../figures/explore/spectrum.ts";
import { clusterPhrase } from "../../session/clusters/naming.ts";
import type { Detail } from "../../session/snapshot.ts";
import { Button } from "../kit/Button.tsx";
import { FigureCard } from "../kit/FigureCard.tsx";
import { Segments } from "../kit/Segments.tsx";
import { select, setView } from "./client.ts";
import { metadata, useExplore } from "./state.ts";
import { useDetail, useScene } from "./use-named.ts";

type Page = "code" | "atoms" | "eigenvalues";

export function InspectorCard() {
  const hasPictures = useExplore((state) => state.about?.image !== undefined);
  const galleryOn = useExplore((state) => state.view.gallery) && hasPictures;
  const [spectrumOn, setSpectrumOn] = useState(false);
  const page: Page = galleryOn ? "atoms" : spectrumOn ? "eigenvalues" : "code";
  const content = { code: useCode(), atoms: useAtoms(galleryOn), eigenvalues: useEigenvalues(spectrumOn) }[
    page
  ];
  const choices = [
    { value: "code", label: "Code" },
    { value: "atoms", label: "Atoms", disabled: !hasPictures },
    { value: "eigenvalues", label: "Eigenvalues" },
  ] as const;
  function show(next: Page) {
    setSpectrumOn(next === "eigenvalues");
    setView({ gallery: next === "atoms" });
  }
  return (
    <FigureCard
      title="Inspector"
      placeholder="A sample and the atoms that code it will appear here."
      metadata={metadata}
      controls={<Segments label="Show" value={page} choices={choices} onChange={show} />}
      {...content}
    />
  );
}

function useCode() {
  const detail = useDetail();
  const selected = useExplore((state) => state.scene?.selection !== undefined);
  const figure = useMemo(() => detail && inspector(detail), [detail]);
  const caption = (
    <>
      {detail ? facts(detail, selected) : "\u00a0"}{" "}
      {selected && (
        <Button variant="quiet" className="in-text" onClick={() => select()}>
          Follow the stream
        </Button>
      )}
    </>
  );
  return {
    figure,
    caption,
    onPick: (tile: number) =>
      detail && select({ kind: detail.tiles[tile].kind, index: detail.tiles[tile].index }),
  };
}

function facts({ tiles: [subject], sample, weights, names }: Detail, selected: boolean): string {
  if (!sample)
    return `${subject.name}: ${clusterPhrase(names, subject.cluster)}, used by ${weights.length} of the samples on display.`;
  const className = sample.className === undefined ? "" : `, true class ${sample.className.slice(0, 40)}`;
  const told = `${clusterPhrase(names, subject.cluster)}${className}, ${formatNumber(Number(sample.distance.toFixed(2)))} from an atom.`;
  return selected ? `${subject.name}: ${told}` : `Latest sample: ${told} Click one to hold it.`;
}

function useAtoms(wanted: boolean) {
  const pictures = useExplore((state) => (wanted ? state.gallery : undefined));
  const { atomLabels: labels, names } = useScene() ?? {};
  const selected = useExplore(({ scene }) =>
    scene?.selection?.kind === "atom" ? scene.selection.index : undefined,
  );
  const figure = useMemo(
    () => pictures && labels && gallery(pictures, labels, selected, names),
    [pictures, labels, selected, names],
  );
  return {
    figure,
    caption: "The dictionary. Click an atom to see the samples that use it.",
    placeholder: "Drawing the atoms…",
    onPick: (target: number) => figure && select({ kind: "atom", index: figure.atomAt(target) }),
  };
}

function useEigenvalues(wanted: boolean) {
  const status = useExplore((state) => (wanted ? state.status : undefined));
  const automatic = useExplore((state) => state.about?.settings.clusters === "auto");
  return {
    figure: status?.spectrum.length ? spectrum(status.spectrum, status.clusters) : undefined,
    caption: `Each well-separated cluster gives an eigenvalue near zero. c is ${automatic ? "read from this plot" : "fixed here"}.`,
    placeholder: "This fit uses no graph, so it has no eigenvalues.",
  };
}
