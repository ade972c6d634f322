import { useEffect, useMemo, useState } from "react";
import { lineChart } from "../../figures/charts/line-chart.ts";
import { accuracyChart, type Accuracy, type Clock } from "../../figures/explore/accuracy.ts";
import { Button } from "../kit/Button.tsx";
import { FigureCard } from "../kit/FigureCard.tsx";
import { FigureView } from "../kit/FigureView.tsx";
import { Segments } from "../kit/Segments.tsx";
import { useTheme } from "../theme.ts";
import { named } from "./earlier-runs.ts";
import { metadata, settingsNow, useExplore } from "./state.ts";

const CLOCKS = [
  { value: "position", label: "Samples" },
  { value: "seconds", label: "Compute time" },
] as const;
const PLOTLY_DELAY_MILLISECONDS = 1200;

export function AccuracyCard() {
  const about = useExplore((state) => state.about);
  const status = useExplore((state) => state.status);
  const earlier = useExplore((state) => state.earlier);
  const selected = useExplore(({ scene }) =>
    scene?.selection?.kind === "sample" ? scene.selection.index : undefined,
  );
  const [clock, setClock] = useState<Clock>("position");
  const theme = useTheme();
  const plotly = usePlotly(status !== undefined);
  const labelled = !about || about.classes !== undefined;
  const accuracy = useMemo((): Accuracy | undefined => {
    if (!about || !status) return undefined;
    const now = settingsNow(about, status);
    const pinned = earlier.map((run) => named(run, now));
    return {
      method: now.method,
      curves: status.curves,
      earlier: pinned,
      clock,
      samples: status.live?.samples ?? about.samples,
      labelled,
      selected,
    };
  }, [about, status, earlier, clock, labelled, selected]);
  const live = useMemo(() => accuracy && accuracyChart(accuracy, theme), [accuracy, theme]);
  const drawn = useMemo(() => live && lineChart(live), [live]);

  return (
    <FigureCard
      title={labelled ? "Accuracy" : "Cluster quality"}
      caption={
        <>
          {labelled
            ? "Of the labels that samples got as they came, over a sliding window."
            : "No true labels: how much of each code stays in its own cluster."}{" "}
          {earlier.length > 0 && (
            <Button variant="quiet" className="in-text" onClick={() => useExplore.setState({ earlier: [] })}>
              Clear earlier runs
            </Button>
          )}
        </>
      }
      figure={accuracy && lineChart(accuracyChart(accuracy))}
      placeholder="The curve will appear here."
      metadata={metadata}
      controls={<Segments label="Against" value={clock} choices={CLOCKS} onChange={setClock} />}
    >
      {drawn && <FigureView figure={drawn} />}
      {live && plotly && <plotly.PlotlyChart chart={live} />}
    </FigureCard>
  );
}

let loading: ReturnType<typeof loadPlotly> | undefined;

async function loadPlotly() {
  const plotly = await import("./PlotlyChart.tsx");
  await plotly.warmUp();
  return plotly;
}

/** Plotly is large, so it comes after the figures have begun to move. It covers a canvas, which the keyboard reads. */
function usePlotly(wanted: boolean) {
  const [loaded, setLoaded] = useState<typeof import("./PlotlyChart.tsx")>();
  useEffect(() => {
    if (!wanted) return;
    const timer = setTimeout(
      () => (loading ??= loadPlotly()).then(setLoaded, () => {}),
      PLOTLY_DELAY_MILLISECONDS,
    );
    return () => clearTimeout(timer);
  }, [wanted]);
  return loaded;
}
