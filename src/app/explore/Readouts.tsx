import { format } from "d3";
import { useState } from "react";
import type { About, Status } from "../../session/snapshot.ts";
import { Button } from "../kit/Button.tsx";
import { Explained } from "../kit/Explained.tsx";
import { useStore, viewOf } from "../store.ts";
import { useExplore } from "./state.ts";

interface Readout {
  name: string;
  value?: string | number;
  help: string;
  /** Shown only on request. */
  folded?: boolean;
}

const percent = (share?: number) => (share === undefined ? undefined : `${(100 * share).toFixed(1)} %`);

/** The run in numbers. */
export function Readouts() {
  const about = useExplore((state) => state.about);
  const status = useExplore((state) => state.status);
  const nonZeros = useExplore((state) => state.scene?.nonZeros);
  const loading = useExplore((state) => state.loading !== undefined);
  const view = useStore(viewOf);
  const [open, setOpen] = useState(false);
  const labelled = !about || about.classes !== undefined;
  // Only the count would be left, and the view says that itself.
  if (view === "clusters" && !labelled) return null;
  const all: Readout[] = [
    ...(labelled ? scores(status) : []),
    { name: "Clusters", value: status?.clusters, help: "How many clusters the latest fit has." },
    ...(view === "clusters" ? [] : workings(about, status, nonZeros)),
  ];
  const shown = [...all.filter(({ folded }) => !folded), ...all.filter(({ folded }) => folded && open)];
  return (
    <div className={loading ? "readouts stale" : "readouts"}>
      <dl>
        {shown.map(({ name, value, help }) => (
          <div key={name}>
            <dt>
              <Explained help={help}>{name}</Explained>
            </dt>
            <dd>{value ?? "–"}</dd>
          </div>
        ))}
      </dl>
      <Button variant="quiet" className="in-text" aria-expanded={open} onClick={() => setOpen(!open)}>
        {open ? "Fewer numbers" : "More numbers"}
      </Button>
    </div>
  );
}

/** They are of the labels on arrival until the final ones exist, and are named so. */
function scores(status?: Status): Readout[] {
  const { acc, nmi, purity } = status?.final ?? status?.arrival ?? {};
  const scope = status?.final
    ? "All samples count, labelled again by the final model."
    : "The latest samples count, with the labels that they got as they came.";
  return [
    {
      name: status?.final ? "Final accuracy" : "Accuracy",
      value: percent(acc),
      help: `ACC: the share of samples in the right cluster, once each cluster is paired with one true class. ${scope}`,
    },
    {
      name: "NMI",
      value: percent(nmi),
      help: `Normalised mutual information: how much the clusters say about the true classes, from nothing at 0 to everything at 100. ${scope}`,
      folded: true,
    },
    {
      name: "Purity",
      value: percent(purity),
      help: `The share of samples that belong to the commonest true class of their cluster. ${scope}`,
      folded: true,
    },
  ];
}

function workings(about?: About, status?: Status, nonZeros?: number): Readout[] {
  return [
    {
      name: "Atoms used",
      value: nonZeros?.toFixed(1),
      help: "Each sample is written as a weighted sum of a few atoms. This is how many it takes, on average, among the samples on display. Raise λ1 for fewer.",
    },
    {
      name: "Updates",
      value: status?.updates,
      help: "How often the atoms have been moved to meet samples that were far from all of them.",
    },
    {
      name: "Distant samples",
      value: status && about && `${status.pendingDistant} of ${about.settings.period}`,
      help: "Samples at least δ from every atom that are waiting, and how many must gather before the atoms may be updated. The paper calls that number mm.",
      folded: true,
    },
    {
      name: "Unfinished codes",
      value: percent(status?.capped),
      help: "The share of samples for which the solver, ADMM, stopped at its limit of 100 steps before it had converged.",
      folded: true,
    },
    {
      name: "Samples a second",
      value: status && format(",.2r")(status.rate),
      help: "For each second of computing on the stream. The warm-up, the final fit and waiting are left out.",
      folded: true,
    },
  ];
}
