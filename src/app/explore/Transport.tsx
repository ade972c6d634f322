import { grouped } from "../../data/wording.ts";
import { useState } from "react";
import type { Speed } from "../../session/playback/pace.ts";
import { currentLink } from "../address.ts";
import { Button } from "../kit/Button.tsx";
import { later } from "../kit/later.tsx";
import { Select } from "../kit/Select.tsx";
import { useStore } from "../store.ts";
import { aim, restart } from "./client.ts";
import { Readouts } from "./Readouts.tsx";
import { useExplore } from "./state.ts";
import { StreamProgress } from "./StreamProgress.tsx";

const ResultsDialog = later(async () => (await import("../results/ResultsDialog.tsx")).default);
const RATES = [30, 100, 300, 1000, 3000, 10000];

export function Transport() {
  const phase = useExplore((state) => state.status?.phase);
  const ready = useExplore((state) => state.status !== undefined && !state.loading && !state.failure);
  const updates = useExplore((state) => state.about?.settings.method !== "oensc");
  const [resultsOpen, setResultsOpen] = useState(false);
  const finished = ready && phase === "finished";
  const playing = ready && !finished && phase !== "paused";
  const idle = !ready || finished;
  return (
    <section className="card transport" aria-label="Playback">
      <div className="transport-row">
        <div className="transport-buttons">
          <Button variant="quiet" icon="restart" label="Restart" onClick={restart} />
          <Button
            variant="primary"
            className="play"
            icon={playing ? "pause" : "play"}
            label={playing ? "Pause" : finished ? "Play again" : "Play"}
            disabled={!ready}
            onClick={() => (finished ? restart() : aim(playing ? "pause" : "play"))}
          />
          <Button
            variant="quiet"
            icon="step"
            label="Step one sample"
            disabled={idle}
            onClick={() => aim("step")}
          />
          <Button
            variant="quiet"
            icon="skip"
            label="Next update"
            disabled={idle || !updates}
            onClick={() => aim("update")}
          />
        </div>
        <StreamProgress />
        <SpeedSelect />
        <div className="row">
          <Button icon="link" onClick={copyLink}>
            Copy link
          </Button>
          <Button
            icon="download"
            variant={finished ? "primary" : "plain"}
            onClick={() => setResultsOpen(true)}
          >
            Results
          </Button>
        </div>
      </div>
      <Readouts />
      {resultsOpen && <ResultsDialog onClose={() => setResultsOpen(false)} />}
    </section>
  );
}

function SpeedSelect() {
  const speed = useStore((state) => state.speed);
  // A link may name a rate that the list lacks.
  const rates = [...new Set(typeof speed === "number" ? [...RATES, speed] : RATES)].sort((a, b) => a - b);
  const choices = [
    { value: "auto", label: "Auto" },
    ...rates.map((rate) => ({ value: String(rate), label: `${grouped(rate)} / s` })),
    { value: "max", label: "Unthrottled" },
  ];
  const choose = (value: string) => useStore.setState({ speed: Number(value) || (value as Speed) });
  return <Select inline label="Speed" value={String(speed)} choices={choices} onChange={choose} />;
}

async function copyLink(): Promise<void> {
  const { notify, source } = useStore.getState();
  const caveat =
    source.kind === "files" && !source.catalogue ? " It names your file, but does not hold it." : "";
  const holds =
    source.kind === "live"
      ? "It has the settings and names the source, but none of its rows."
      : `It repeats this run, slider moves included.${caveat}`;
  try {
    await navigator.clipboard.writeText(new URL(`#${currentLink()}`, location.href).href);
    notify("info", `Link copied. ${holds}`);
  } catch {
    notify("info", `Copy the link from the address bar. ${holds}`);
  }
}
