import "./stream-progress.css";
import { useEffect, useState, type CSSProperties, type KeyboardEvent } from "react";
import type { Loading, Status } from "../../session/snapshot.ts";
import { grouped } from "../../data/wording.ts";
import { Button } from "../kit/Button.tsx";
import { Progress } from "../kit/Progress.tsx";
import { cancelStart, seek } from "./client.ts";
import { useExplore } from "./state.ts";

const PHASES: Record<Status["phase"], string> = {
  playing: "Streaming",
  paused: "Paused",
  refitting: "Refitting the dictionary",
  finishing: "Fitting the final model",
  finished: "Finished",
};

const ARROWS: Partial<Record<string, number>> = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };
const WISH_MILLISECONDS = 600;

function phaseText({ phase, position, reached, seeking }: Status): string {
  if (seeking !== undefined && seeking < position) return "Rewinding";
  return phase === "paused" && position < reached ? "Rewound" : PHASES[phase];
}

export function StreamProgress() {
  const { loading, failure, about, status } = useExplore();
  if (loading) return <Starting {...loading} />;
  if (!about || !status) return <Progress label="Stopped" fraction={0} />;
  const samples = status.live?.samples ?? about.samples;
  const detail = `${grouped(status.position)} of ${grouped(samples)} samples`;
  if (failure) return <Progress label="Stopped" fraction={status.position / samples} detail={detail} />;
  return (
    <div className="progress seekable">
      <div className="progress-text">
        <span>{phaseText(status)}</span>
        <span>{detail}</span>
      </div>
      <PositionSlider status={status} from={status.earliest} to={samples} />
    </div>
  );
}

/** The progress bar over a span of stream positions, which can be dragged. */
function PositionSlider({ status, from, to }: { status: Status; from: number; to: number }) {
  const { position, seeking, reached, earliest, phase } = status;
  // The user's wish, until the worker has answered it and the pointer has let go.
  const [wished, setWished] = useState<number>();
  const [held, setHeld] = useState(false);
  const answered = !held && seeking === undefined && position === wished;
  useEffect(() => {
    if (held || wished === undefined) return;
    const timer = setTimeout(() => setWished(undefined), answered ? 0 : WISH_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [held, wished, answered]);
  const value = wished ?? seeking ?? position;
  const share = (at: number) => `${(100 * (at - from)) / Math.max(1, to - from)}%`;

  function go(wanted: number) {
    const target = Math.min(to, Math.max(wanted, earliest, 1));
    setWished(target);
    seek(target);
  }
  // By itself an arrow key would move one sample of thousands.
  function onKeyDown(event: KeyboardEvent) {
    const direction = ARROWS[event.key];
    if (!direction || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    go(value + direction * (event.shiftKey ? 1 : Math.ceil((to - from) / 100)));
  }
  return (
    <input
      type="range"
      className={phase === "finishing" || seeking !== undefined ? "busy" : undefined}
      min={from}
      max={to}
      value={value}
      style={{ "--filled": share(value), "--reached": share(reached) } as CSSProperties}
      aria-label="Position in the stream"
      aria-valuetext={`sample ${grouped(value)} of ${grouped(to)}`}
      title="Drag to rewind. Playing on gives the same result, unless you move a slider."
      onChange={(event) => go(event.target.valueAsNumber)}
      onKeyDown={onKeyDown}
      onPointerDown={() => setHeld(true)}
      onPointerUp={() => setHeld(false)}
      onPointerCancel={() => setHeld(false)}
      onBlur={() => setHeld(false)}
    />
  );
}

function Starting({ label, loaded, total }: Loading) {
  const fraction = loaded !== undefined && total ? loaded / total : undefined;
  return (
    <div className="starting">
      <Progress
        label={label}
        fraction={fraction}
        detail={fraction === undefined ? "" : `${Math.round(100 * fraction)} %`}
      />
      <Button onClick={cancelStart}>Cancel</Button>
    </div>
  );
}
