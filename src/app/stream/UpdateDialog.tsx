import { useCallback, useMemo } from "react";
import { updateComparisonFigure } from "../../figures/stream/update-comparison.ts";
import { useAnswer } from "../clusters/use-answer.ts";
import { askStream } from "../explore/client.ts";
import { metadata } from "../explore/state.ts";
import { Dialog } from "../kit/Dialog.tsx";
import { FigureCard } from "../kit/FigureCard.tsx";

/** The dictionaries on either side of the update at a position. The run stays where it is. */
export function UpdateDialog({ at, title, onClose }: { at: number; title: string; onClose(): void }) {
  const answer = useAnswer(useCallback(async () => ({ found: await askStream("comparison", at) }), [at]));
  const comparison = answer?.found;
  const figure = useMemo(() => comparison && updateComparisonFigure(comparison), [comparison]);
  return (
    <Dialog title={title} onClose={onClose} wide>
      <div className="update-comparison">
        <FigureCard
          title="Before and after"
          caption={
            comparison &&
            `Diamonds are atoms, and dots the same samples twice. The mean distance of the last ${comparison.latest} samples to their nearest atom went from ${comparison.before.latestDistance.toPrecision(3)} to ${comparison.after.latestDistance.toPrecision(3)}.${comparison.newFeatures ? " The features changed too, so these are distances in two spaces." : ""}`
          }
          figure={figure}
          placeholder={answer ? "The rows from that time are no longer kept." : "Going back to the update…"}
          metadata={() => ({ ...metadata(), position: at })}
        />
      </div>
    </Dialog>
  );
}
