import "./clusters.css";
import { useDeferredValue, useEffect, useLayoutEffect } from "react";
import type { Description } from "../../session/clusters/describe.ts";
import type { Overview } from "../../session/clusters/service.ts";
import { aim } from "../explore/client.ts";
import { isSending, useExplore } from "../explore/state.ts";
import { Button } from "../kit/Button.tsx";
import { Message } from "../kit/Message.tsx";
import { UntilEnd } from "../live/UntilEnd.tsx";
import { attach } from "./client.ts";
import { ClusterCards } from "./ClusterCards.tsx";
import { ConfusionCard } from "./ConfusionCard.tsx";
import { MapCard } from "./map/MapCard.tsx";
import { ProfileCard } from "./ProfileCard.tsx";
import { RowsCard } from "./rows/RowsCard.tsx";
import { focusFromModel } from "./selection.ts";
import { useClusters } from "./state.ts";
import { Toolbar } from "./Toolbar.tsx";

export default function ClustersView() {
  useLayoutEffect(attach, []);
  const overview = useClusters((state) => state.overview);
  const description = useClusters((state) => state.description);
  const failure = useClusters((state) => state.failure);
  const loading = useExplore((state) => state.loading !== undefined);
  useEffect(() => overview && focusFromModel(), [overview]);
  const problem = failure && (
    <Message tone="error">The clusters could not be shown in full. {failure}</Message>
  );
  if (!overview || !description || loading) return problem || <Waiting />;
  return (
    <div className="clusters">
      {problem}
      <Toolbar description={description} />
      <div className="clusters-top">
        <ClusterCards description={description} />
        <MapCard overview={overview} />
      </div>
      <Details overview={overview} description={description} />
    </div>
  );
}

/** These start below the screen's edge, and are drawn after the rest, so that no one task is long. */
function Details({ overview, description }: { overview: Overview; description: Description }) {
  const due = useDeferredValue(true, false);
  if (!due) return null;
  return (
    <>
      <RowsCard overview={overview} pictures={description.kind === "pictures"} />
      <div className="clusters-figures">
        {description.confusion && <ConfusionCard confusion={description.confusion} />}
        <ProfileCard description={description} />
      </div>
    </>
  );
}

/** A rewound run need not come all the way again. */
function finish(): void {
  const { position = 0, reached = 0 } = useExplore.getState().status ?? {};
  if (position < reached) aim(reached);
  aim("play");
}

function Waiting() {
  const phase = useExplore(({ status, loading, failure }) =>
    failure ? "failed" : loading ? "starting" : status?.phase,
  );
  const sending = useExplore(isSending);
  if (phase === "failed") return null;
  if (sending) return <UntilEnd what="The clusters are described" />;
  return (
    <div className="card clusters-waiting" role="status">
      {phase === "finished"
        ? "Describing the clusters…"
        : "The clusters are described once every sample has been seen."}
      {phase === "paused" && (
        <Button variant="primary" icon="play" onClick={finish}>
          Finish the run
        </Button>
      )}
    </div>
  );
}
