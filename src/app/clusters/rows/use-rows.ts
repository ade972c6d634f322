import { useCallback, useEffect, useRef, useState, type KeyboardEvent, type RefObject } from "react";
import { clamp } from "../../../linalg/elementwise.ts";
import { askClusters } from "../../explore/client.ts";
import { focusRow } from "../selection.ts";
import { useClusters } from "../state.ts";
import { useAnswer } from "../use-answer.ts";
import { useWindow } from "./use-window.ts";

interface Shape {
  /** How many rows share a line. */
  across: number;
  visibleLines: number;
  lineHeight: number;
}

/** The found rows that are on screen, and the keys that move among them. */
export function useRows(scroller: RefObject<HTMLElement | null>, fields: readonly number[], shape: Shape) {
  const { across, visibleLines, lineHeight } = shape;
  const found = useClusters((state) => state.found);
  const count = found?.count ?? 0;
  const { first, travel, reveal } = useWindow(scroller, Math.ceil(count / across), visibleLines, lineHeight);
  const [start, size] = [first * across, visibleLines * across];
  const ask = useCallback(
    async () => found && { start, ...(await askClusters("page", start, size, fields)) },
    [found, start, size, fields],
  );
  const page = useAnswer(ask);
  useEffect(() => void scroller.current?.scrollTo({ top: 0 }), [scroller, found]);

  // The keys move through places in the order, whose rows are known only once they are on screen.
  const [cursor, setCursor] = useState<number>();
  const pending = useRef(false);
  useEffect(() => {
    const row = cursor === undefined ? undefined : page?.rows[cursor - page.start];
    if (!pending.current || row === undefined) return;
    pending.current = false;
    focusRow(row);
  }, [cursor, page]);

  function onKeyDown(event: KeyboardEvent) {
    const sideways = across > 1 && { ArrowLeft: -1, ArrowRight: 1 };
    const steps: Record<string, number> = {
      ArrowUp: -across,
      ArrowDown: across,
      PageUp: -size,
      PageDown: size,
      Home: -count,
      End: count,
      ...sideways,
    };
    if (event.target !== event.currentTarget || !steps[event.key]) return;
    event.preventDefault();
    const held = page?.rows.indexOf(useClusters.getState().focus ?? -1) ?? -1;
    const from = pending.current ? cursor : held < 0 ? undefined : start + held;
    const jumps = event.key === "Home" || event.key === "End";
    const next = clamp(from === undefined && !jumps ? start : (from ?? 0) + steps[event.key], 0, count - 1);
    pending.current = next !== from || pending.current;
    if (page?.rows[next - page.start] !== undefined) {
      pending.current = false;
      focusRow(page.rows[next - page.start]);
    }
    setCursor(next);
    reveal(Math.floor(next / across));
  }
  return { page, count, travel, onKeyDown };
}
