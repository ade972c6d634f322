import { easeCubicInOut, timer, type Timer } from "d3";
import { useEffect, useLayoutEffect, useRef, useState } from "react";
import { atomsAt, type Glide } from "../../figures/explore/support-points.ts";
import type { Plane } from "../../session/snapshot.ts";
import { prefersReducedMotion } from "../theme.ts";

const GLIDE_MILLISECONDS = 900;

/** When a new dictionary comes, sends each atom gliding from where its predecessor was drawn. */
export function useGlide(plane?: Plane): Glide | undefined {
  const [glide, setGlide] = useState<Glide & { dictionary: number }>();
  const drawn = useRef<{ plane: Plane; atoms: Float32Array }>(undefined);
  const clock = useRef<Timer>(undefined);
  const current =
    glide?.dictionary === plane?.dictionary && glide?.from.length === plane?.atoms.length ? glide : undefined;

  useLayoutEffect(() => {
    if (!plane) return;
    const before = drawn.current;
    drawn.current = { plane, atoms: atomsAt(plane, current) };
    const { dictionary, predecessors, projection } = plane;
    if (
      !before ||
      before.plane.dictionary >= dictionary ||
      before.plane.projection !== projection ||
      prefersReducedMotion()
    )
      return;
    const from = plane.atoms.map((own, i) => before.atoms[2 * predecessors[i >> 1] + (i % 2)] ?? own);
    setGlide({ from, progress: 0, dictionary });
    clock.current?.stop();
    clock.current = timer((elapsed) => {
      const done = elapsed >= GLIDE_MILLISECONDS;
      if (done) clock.current?.stop();
      setGlide(
        done ? undefined : { from, progress: easeCubicInOut(elapsed / GLIDE_MILLISECONDS), dictionary },
      );
    });
  }, [plane, current]);
  useEffect(() => () => clock.current?.stop(), []);
  return current;
}
