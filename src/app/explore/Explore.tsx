import "./explore.css";
import { useLayoutEffect } from "react";
import { AccuracyCard } from "./AccuracyCard.tsx";
import { attach } from "./client.ts";
import { CoefficientsCard } from "./CoefficientsCard.tsx";
import { Controls } from "./Controls.tsx";
import { InspectorCard } from "./InspectorCard.tsx";
import { RunMessages } from "./RunMessages.tsx";
import { useExplore } from "./state.ts";
import { SupportPointsCard } from "./SupportPointsCard.tsx";
import { Transport } from "./Transport.tsx";

export default function Explore() {
  // Before the first paint, so that the worker computes during it.
  useLayoutEffect(attach, []);
  const stale = useExplore((state) => state.loading !== undefined || state.failure !== undefined);
  return (
    <div className="workspace explore">
      <Controls />
      <div className="stage">
        <Transport />
        <RunMessages />
        <div className={stale ? "figures stale" : "figures"}>
          <CoefficientsCard />
          <SupportPointsCard />
          <AccuracyCard />
          <InspectorCard />
        </div>
      </div>
    </div>
  );
}
