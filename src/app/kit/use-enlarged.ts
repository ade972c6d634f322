import { useLayoutEffect, useRef, useState, type RefObject } from "react";

/**
 * Whether a card fills the window, and the switch for it. The card stays where it is in the document, so it keeps its
 * state. The page behind it is out of the keyboard's reach, and is found scrolled as it was left. Escape goes back.
 */
export function useEnlarged(card: RefObject<HTMLElement | null>): [boolean, () => void] {
  const [enlarged, setEnlarged] = useState(false);
  const scrolled = useRef<[HTMLElement, number][]>([]);

  useLayoutEffect(() => {
    if (!enlarged) {
      for (const [element, top] of scrolled.current) element.scrollTop = top;
      return;
    }
    const behind = lineage(card.current)
      .flatMap((element) => [...(element.parentElement?.children ?? [])].filter((other) => other !== element))
      .filter((other) => !other.matches(".notices, [inert]"));
    function onKeyDown({ key, defaultPrevented }: KeyboardEvent) {
      if (key === "Escape" && !defaultPrevented && !document.querySelector("dialog[open]"))
        setEnlarged(false);
    }
    for (const other of behind) other.setAttribute("inert", "");
    addEventListener("keydown", onKeyDown);
    return () => {
      for (const other of behind) other.removeAttribute("inert");
      removeEventListener("keydown", onKeyDown);
    };
  }, [card, enlarged]);

  function toggle() {
    if (!enlarged) scrolled.current = lineage(card.current).map((element) => [element, element.scrollTop]);
    setEnlarged(!enlarged);
  }
  return [enlarged, toggle];
}

/** An element and its ancestors. */
function lineage(element: HTMLElement | null): HTMLElement[] {
  return element ? [element, ...lineage(element.parentElement)] : [];
}
