import { useEffect, useRef } from "react";
import type { Figure } from "../../figures/figure.ts";

const shown = new Set<{ current?: Figure }>();

/** Offers a card's figure as a panel to the export dialog, for as long as the card is on the page. */
export function useShownFigure(figure?: Figure): void {
  const latest = useRef(figure);
  useEffect(() => {
    latest.current = figure;
    shown.add(latest);
    return () => void shown.delete(latest);
  }, [figure]);
}

export function shownFigures(): Figure[] {
  return [...shown].flatMap(({ current }) => current ?? []).sort((a, b) => a.title.localeCompare(b.title));
}
