import "./kinds.css";
import { useEffect, useState } from "react";
import type { KindView } from "../../session/views/kind-view.ts";
import { askKindView } from "../explore/client.ts";
import { useExplore } from "../explore/state.ts";
import { useStore } from "../store.ts";
import { SceneCards } from "./SceneCards.tsx";
import { TracksCard } from "./TracksCard.tsx";

const REST_MILLISECONDS = 80;

/** Tracks and scenes as what they are, above whichever view is shown. */
export default function KindCards() {
  const view = useKindView();
  const tracks = useExplore((state) => state.about?.kind === "tracks");
  const stale = useExplore((state) => state.loading !== undefined || state.failure !== undefined);
  return (
    <div className={stale ? "kind-cards stale" : "kind-cards"}>
      {tracks ? (
        <TracksCard view={view?.kind === "tracks" ? view : undefined} />
      ) : (
        <SceneCards view={view?.kind === "pixels" ? view : undefined} />
      )}
    </div>
  );
}

/** Asks the worker again whenever the run has moved on, one question at a time. */
function useKindView(): KindView | undefined {
  const [view, setView] = useState<KindView>();
  const about = useExplore((state) => state.about);
  const naming = useStore((state) => state.naming);
  useEffect(() => {
    let [wanted, asking, answered] = [true, false, ""];
    async function catchUp() {
      const { status, loading } = useExplore.getState();
      const moment = `${status?.position} ${status?.phase}`;
      if (!wanted || asking || loading || moment === answered) return;
      asking = true;
      // A run that fails says so by itself.
      const answer = await askKindView().catch(() => undefined);
      if (wanted && answer) setView(answer);
      await new Promise((resolve) => setTimeout(resolve, REST_MILLISECONDS));
      [asking, answered] = [false, moment];
      void catchUp();
    }
    void catchUp();
    const unsubscribe = useExplore.subscribe(catchUp);
    return () => {
      wanted = false;
      unsubscribe();
    };
  }, [about, naming]);
  return view;
}
