import { useState } from "react";
import { count } from "../../data/wording.ts";
import { describeCount, type CountEvidence } from "../../engine/auto/count-evidence.ts";
import { Button } from "../kit/Button.tsx";
import { Message } from "../kit/Message.tsx";
import { useStore } from "../store.ts";
import { useExplore } from "./state.ts";
import "./count-choice.css";

/** The numbers of clusters that Auto found defensible, each a click away. */
export function CountChoice() {
  const about = useExplore((state) => state.about);
  const shown = useExplore((state) => state.status?.clusters);
  const chosenAgain = useExplore((state) => state.status?.chosenAgain);
  const source = useStore((state) => state.source);
  // A run with its count given looks for no others, so the offer is kept from the run that made it.
  const [offer, setOffer] = useState<{ source: unknown; counts: CountEvidence[]; clustered: boolean }>();
  if (!about) return null;
  const { counts, clustered, settings } = { ...about, ...chosenAgain };
  if (counts.length > 0 && counts !== offer?.counts) setOffer({ source, counts, clustered });
  const taken =
    offer?.source === source && offer?.counts.some(({ clusters }) => clusters === settings.clusters);
  if (!offer || (counts.length === 0 && !taken)) return null;
  if (offer.counts.length === 1 && offer.counts[0].clusters === shown && !taken) return null;
  const take = (clusters: number) =>
    useStore.getState().setOverrides({
      clusters: offer.clustered && clusters === offer.counts[0].clusters ? "auto" : clusters,
    });
  return (
    <Message>
      <div className="count-choice" role="group" aria-label="Number of clusters">
        <span>{offer.clustered ? "The number of clusters is a choice:" : "To divide it all the same:"}</span>
        {offer.counts.map((evidence) => (
          <Button
            key={evidence.clusters}
            aria-pressed={evidence.clusters === shown}
            onClick={() => take(evidence.clusters)}
          >
            <strong>{count(evidence.clusters, "cluster")}</strong>
            <small>{describeCount(evidence)}</small>
          </Button>
        ))}
      </div>
    </Message>
  );
}
