import "./live.css";
import { liveName } from "../../data/live/address.ts";
import type { LiveSource, Reception } from "../../data/live/live.ts";
import { count, grouped } from "../../data/wording.ts";
import type { LiveStatus, Loading } from "../../session/snapshot.ts";
import { useExplore } from "../explore/state.ts";
import { Button } from "../kit/Button.tsx";
import { useStore } from "../store.ts";
import { connectAgain, disconnect } from "./actions.ts";

const STATES: Record<Reception["state"], string> = {
  connecting: "Connecting",
  connected: "Live",
  reconnecting: "Reconnecting",
  ended: "Ended",
};

/** How the live source is doing: its connection, and what became of its rows. */
export default function LiveCard({ source }: { source: LiveSource }) {
  const loading = useExplore((state) => state.loading);
  const running = useExplore(({ status, loading: starting, failure }) =>
    starting || failure ? undefined : status?.live,
  );
  const failed = useExplore((state) => state.failure !== undefined);
  const reception = loading?.live ?? running;
  if (failed) return null;
  const state = reception?.state;
  return (
    <section className={loading?.live ? "card live warming" : "card live"} aria-label="Live source">
      <div className="live-row">
        <span className={`live-state ${state ?? ""}`} role="status">
          {state ? STATES[state] : "Starting"}
        </span>
        <span className="live-name">{liveName(source)}</span>
        {loading?.live && <WarmUp {...loading} fewest={loading.live.fewest} />}
        {running && <Counts {...running} />}
        {running && state !== "ended" && <Button onClick={disconnect}>Disconnect</Button>}
        {state === "ended" && <Button onClick={connectAgain}>Connect again</Button>}
      </div>
      {reception && <Remarks {...reception} running={running} />}
      {loading?.live?.latestLines[0] && (
        <pre className="live-lines">{loading.live.latestLines.join("\n")}</pre>
      )}
    </section>
  );
}

function WarmUp({ loaded = 0, total = 0, fewest }: Loading & { fewest: number }) {
  const setOverrides = useStore((state) => state.setOverrides);
  return (
    <>
      <span className="help">
        {grouped(loaded)} of the {grouped(total)} rows that the first model is fitted on
      </span>
      <Button
        disabled={loaded < fewest}
        title={`Takes the rows so far as the warm-up. It needs ${grouped(fewest)}.`}
        onClick={() => setOverrides({ warmup: loaded })}
      >
        Start now
      </Button>
    </>
  );
}

function Counts({ rows, bad, dropped, reconnections, samples }: LiveStatus) {
  const waiting = useExplore(({ status }) => samples - (status?.reached ?? samples));
  const counts = {
    Received: rows,
    Waiting: waiting,
    Bad: bad,
    Dropped: dropped,
    Reconnections: reconnections,
  };
  return (
    <dl className="live-counts">
      {Object.entries(counts).map(([name, value]) => (
        <div key={name} className={value > 0 && (name === "Bad" || name === "Dropped") ? "lost" : undefined}>
          <dt>{name}</dt>
          <dd>{grouped(value)}</dd>
        </div>
      ))}
    </dl>
  );
}

function Remarks({
  state,
  reason,
  lastBad,
  dropped,
  heldBack,
  warnings,
  running,
}: Reception & { running?: LiveStatus }) {
  const kept = running && count(running.samples - running.oldest, "row");
  const remarks = [
    reason && (state === "ended" ? reason : `${reason} Trying again…`),
    state === "ended" &&
      running?.oldest &&
      `The clusters and results are of the last ${kept}; older ones were not kept.`,
    heldBack && "Rows come faster than they are taken, so the source is made to wait.",
    dropped > 0 && `${count(dropped, "row")} came faster than the run took them, and were dropped.`,
    lastBad && `The last bad row was skipped: ${lastBad}.`,
    ...warnings,
  ];
  return remarks.map(
    (remark, i) =>
      typeof remark === "string" && (
        <p key={i} className="help">
          {remark}
        </p>
      ),
  );
}
