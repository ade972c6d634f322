import { format } from "d3";
import { useStore, viewOf } from "../store.ts";
import { useExplore } from "./state.ts";

const percent = (share?: number) => (share === undefined ? undefined : `${(100 * share).toFixed(1)} %`);

function Readout({ name, value, help }: { name: string; value?: string | number; help: string }) {
  return (
    <div title={help}>
      <dt>{name}</dt>
      <dd>{value ?? "–"}</dd>
    </div>
  );
}

/** The run in numbers. Scores are of the labels on arrival until the final ones exist, and are named so. */
export function Readouts() {
  const { about, status, loading } = useExplore();
  const view = useStore(viewOf);
  const scores = status?.final ?? status?.arrival;
  const of = status?.final
    ? "a second pass over all samples with the final model"
    : "the labels that the latest samples got as they came";

  return (
    <dl className={loading ? "readouts stale" : "readouts"}>
      {(!about || about.classes) && (
        <>
          <Readout
            name={status?.final ? "Final ACC" : "ACC on arrival"}
            value={percent(scores?.acc)}
            help={`The share labelled right, in ${of}.`}
          />
          <Readout
            name="NMI"
            value={percent(scores?.nmi)}
            help={`Normalised mutual information with the true classes, in ${of}.`}
          />
          <Readout
            name="Purity"
            value={percent(scores?.purity)}
            help={`The share in their cluster's largest class, in ${of}.`}
          />
        </>
      )}
      <Readout name="Clusters" value={status?.clusters} help="The number of clusters in the last fit." />
      {view !== "clusters" && <MethodReadouts />}
    </dl>
  );
}

function MethodReadouts() {
  const { about, status, scene } = useExplore();
  return (
    <>
      <Readout
        name="Distant, toward mm"
        value={status && about && `${status.pendingDistant} / ${about.settings.period}`}
        help="When mm distant samples have gathered, the dictionary may be updated."
      />
      <Readout
        name="Updates"
        value={status?.updates}
        help="How often distant samples have renewed the dictionary."
      />
      <Readout
        name="Non-zeros a code"
        value={scene?.nonZeros.toFixed(1)}
        help="The mean over the samples on display."
      />
      <Readout
        name="ADMM at cap"
        value={percent(status?.capped)}
        help="The share of codes that stopped at 100 iterations without converging."
      />
      <Readout
        name="Samples a second"
        value={status && format(",.2r")(status.rate)}
        help="Per second of compute time on the stream; the warm-up, the final fit and waiting are left out."
      />
    </>
  );
}
