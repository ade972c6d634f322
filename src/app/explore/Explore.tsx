import "./explore.css";
import { lazy, Suspense, useLayoutEffect } from "react";
import { VIEW_IDS } from "../../session/stored/link.ts";
import { Button } from "../kit/Button.tsx";
import { Progress } from "../kit/Progress.tsx";
import { Segments } from "../kit/Segments.tsx";
import { useNarrow } from "../kit/use-narrow.ts";
import { useStore, viewOf } from "../store.ts";
import { attach } from "./client.ts";
import { Controls } from "./Controls.tsx";
import { RunMessages } from "./RunMessages.tsx";
import { Transport } from "./Transport.tsx";
import { useExplore } from "./state.ts";
import { VIEWS } from "./views.ts";

const CHOICES = VIEW_IDS.map((value) => ({ value, label: VIEWS[value].label }));
const KindCards = lazy(() => import("../kinds/KindCards.tsx"));
const LiveCard = lazy(() => import("../live/LiveCard.tsx"));

export default function Explore() {
  // Before the first paint, so that the worker computes during it.
  useLayoutEffect(attach, []);
  const shown = useStore(viewOf);
  const { label, purpose, Page } = VIEWS[shown];
  const live = useStore(({ source }) => (source.kind === "live" ? source : undefined));
  const pictured = useExplore(({ about }) => about?.kind === "tracks" || about?.kind === "pixels");
  const narrow = useNarrow();
  return (
    <div className="workspace explore">
      <Controls />
      <div className="stage">
        <Transport />
        <Suspense>{live && <LiveCard source={live} />}</Suspense>
        <RunMessages />
        <Suspense>{pictured && <KindCards />}</Suspense>
        <div className="view-switch">
          <Segments
            label="View"
            value={shown}
            choices={CHOICES}
            onChange={(view) => useStore.setState({ view })}
          />
          <p className="help">{purpose}</p>
          {narrow && (
            <Button variant="quiet" className="to-settings" onClick={goToSettings}>
              Settings ↓
            </Button>
          )}
        </div>
        <Suspense fallback={<Progress label={`Loading ${label}`} />}>
          <Page />
        </Suspense>
      </div>
    </div>
  );
}

function goToSettings(): void {
  const settings = document.querySelector(".sidebar");
  settings?.scrollIntoView();
  settings?.querySelector("button")?.focus({ preventScroll: true });
}
