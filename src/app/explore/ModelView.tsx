import { AccuracyCard } from "./AccuracyCard.tsx";
import { CoefficientsCard } from "./CoefficientsCard.tsx";
import { InspectorCard } from "./InspectorCard.tsx";
import { useExplore } from "./state.ts";
import { SupportPointsCard } from "./SupportPointsCard.tsx";

export function ModelView() {
  const stale = useExplore((state) => state.loading !== undefined || state.failure !== undefined);
  return (
    <div className={stale ? "figures stale" : "figures"}>
      <CoefficientsCard />
      <SupportPointsCard />
      <AccuracyCard />
      <InspectorCard />
    </div>
  );
}
