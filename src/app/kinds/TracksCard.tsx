import { useEffect, useMemo, useState } from "react";
import { tracksFigure } from "../../kinds/tracks/figure.ts";
import type { TracksView } from "../../kinds/tracks/view.ts";
import { metadata } from "../explore/state.ts";
import { Button } from "../kit/Button.tsx";
import { FigureCard } from "../kit/FigureCard.tsx";
import { prefersReducedMotion } from "../theme.ts";

const FRAMES_A_SECOND = 12;
const DRAWN_A_SECOND = 30;
/** The last frame stands for this many before the film begins again. */
const HELD_FRAMES = 6;

export function TracksCard({ view }: { view?: TracksView }) {
  const last = view ? view.tracks.cols / 2 - 1 : 0;
  const [playing, setPlaying] = useState(() => !prefersReducedMotion());
  const [clock, setClock] = useState(0);
  useEffect(() => {
    if (!playing || last === 0) return;
    const step = () =>
      document.hidden || setClock((now) => (now + FRAMES_A_SECOND / DRAWN_A_SECOND) % (last + HELD_FRAMES));
    const timer = setInterval(step, 1000 / DRAWN_A_SECOND);
    return () => clearInterval(timer);
  }, [playing, last]);
  const time = Math.min(clock, last);
  const figure = useMemo(() => view && tracksFigure(view, time), [view, time]);

  const controls = (
    <div className="film-controls">
      <Button
        variant="quiet"
        icon={playing ? "pause" : "play"}
        label={playing ? "Stop the film" : "Run the film"}
        onClick={() => setPlaying(!playing)}
      />
      <input
        type="range"
        aria-label="Frame"
        min={1}
        max={last + 1}
        value={Math.round(time) + 1}
        onChange={({ target }) => {
          setPlaying(false);
          setClock(target.valueAsNumber - 1);
        }}
      />
    </div>
  );
  return (
    <FigureCard
      title="Tracks"
      caption="Points that move as one rigid body share a cluster. Grey ones are still to come."
      figure={figure}
      placeholder="The tracks will appear here."
      metadata={metadata}
      controls={controls}
    />
  );
}
