import { useEffect, useRef, useState, type CSSProperties } from "react";
import { Button } from "../kit/Button.tsx";
import { prefersReducedMotion } from "../theme.ts";

export interface Playback {
  last: number;
  at: number;
  playing: boolean;
  /** From the beginning if it stands at the end. */
  play(): void;
  /** Pauses there. Infinity follows the end wherever it moves. */
  seek(to: number): void;
}

/** A position from 0 to `last` that starts at the end and can be played. */
export function usePlayback(last: number, stepMilliseconds: number): Playback {
  const [{ position, running }, setState] = useState({ position: Infinity, running: false });
  const at = Math.min(position, last);
  const playing = running && at < last;

  useEffect(() => {
    if (!playing) return;
    const next = at + 1 < last ? { position: at + 1, running: true } : { position: Infinity, running: false };
    const timer = setTimeout(() => setState(next), stepMilliseconds);
    return () => clearTimeout(timer);
  }, [playing, at, last, stepMilliseconds]);

  return {
    last,
    at,
    playing,
    play: () => setState({ position: at < last ? at : 0, running: true }),
    seek: (to) => setState({ position: to < last ? to : Infinity, running: false }),
  };
}

interface Props {
  playback: Playback;
  /** Names the slider. */
  label: string;
  /** Says where it stands. */
  text: string;
  /** Plays once, when it is first scrolled into view. */
  autoplay?: boolean;
}

export function Player({ playback: { last, at, playing, play, seek }, label, text, autoplay }: Props) {
  const holder = useRef<HTMLDivElement>(null);
  const untouched = useRef(true);

  useEffect(() => {
    if (!autoplay || !untouched.current || !holder.current || prefersReducedMotion()) return;
    const observer = new IntersectionObserver(([{ isIntersecting }]) => {
      if (!isIntersecting || !untouched.current) return;
      untouched.current = false;
      play();
    });
    observer.observe(holder.current);
    return () => observer.disconnect();
  }, [autoplay, play]);

  return (
    <div ref={holder} className="player" onFocus={() => (untouched.current = false)}>
      <Button variant="primary" icon={playing ? "pause" : "play"} onClick={playing ? () => seek(at) : play}>
        {playing ? "Pause" : at < last ? "Play" : "Replay"}
      </Button>
      <Button icon="step" label="Step" onClick={() => seek(at < last ? at + 1 : 0)} />
      <input
        type="range"
        max={last}
        value={at}
        style={{ "--filled": `${last ? (100 * at) / last : 100}%` } as CSSProperties}
        aria-label={label}
        aria-valuetext={text}
        onChange={(event) => seek(event.target.valueAsNumber)}
      />
      <span>{text}</span>
    </div>
  );
}
