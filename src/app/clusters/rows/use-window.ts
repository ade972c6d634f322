import { useEffect, useState, type RefObject } from "react";
import { clamp } from "../../../linalg/elementwise.ts";

/** Browsers limit an element's height, so beyond this a pixel of scrolling stands for more than a pixel of lines. */
const TALLEST = 4e6;

/**
 * Scrolls through `lines` lines, of which only the `visible` ones exist. They stay put in the scroller while an
 * empty strip, `travel` pixels longer than they are, moves under them.
 */
export function useWindow(
  scroller: RefObject<HTMLElement | null>,
  lines: number,
  visible: number,
  lineHeight: number,
) {
  const last = Math.max(0, lines - visible);
  const travel = Math.min(TALLEST, last * lineHeight);
  const [share, setShare] = useState(0);
  useEffect(() => {
    const node = scroller.current;
    if (!node) return;
    const onScroll = () => setShare(node.scrollTop / Math.max(1, node.scrollHeight - node.clientHeight));
    // A notch of the wheel must not skip lines, however many there are.
    const onWheel = (event: WheelEvent) => {
      const atEnd = event.deltaY < 0 ? node.scrollTop < 1 : node.scrollTop >= travel;
      if (travel < TALLEST || atEnd || event.ctrlKey || Math.abs(event.deltaX) > Math.abs(event.deltaY))
        return;
      event.preventDefault();
      const step = (event.deltaY * travel) / (last * lineHeight);
      node.scrollTop += Math.sign(step) * Math.max(1, Math.abs(step));
    };
    node.addEventListener("scroll", onScroll);
    node.addEventListener("wheel", onWheel, { passive: false });
    return () => {
      node.removeEventListener("scroll", onScroll);
      node.removeEventListener("wheel", onWheel);
    };
  }, [scroller, travel, last, lineHeight]);
  const first = clamp(Math.round(share * last), 0, last);
  function reveal(line: number) {
    const node = scroller.current;
    const wanted = clamp(first, line - visible + 1, line);
    if (node && wanted !== first)
      node.scrollTo({ top: (wanted / last) * (node.scrollHeight - node.clientHeight) });
  }
  return { first, travel, reveal };
}
