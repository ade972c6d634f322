import { useNarrow } from "../kit/use-narrow.ts";
import { AccuracyCard } from "./AccuracyCard.tsx";
import { CoefficientsCard } from "./CoefficientsCard.tsx";
import { InspectorCard } from "./InspectorCard.tsx";
import { Sliders } from "./Sliders.tsx";
import { useExplore } from "./state.ts";
import { SupportPointsCard } from "./SupportPointsCard.tsx";

export function ModelView() {
  const stale = useExplore((state) => state.loading !== undefined || state.failure !== undefined);
  const narrow = useNarrow();
  return (
    <div className={stale ? "figures stale" : "figures"}>
      <CoefficientsCard />
      {narrow && <Sliders />}
      <SupportPointsCard />
      <AccuracyCard />
      <InspectorCard />
    </div>
  );
}
