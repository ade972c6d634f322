import { lab, range } from "d3";
import { MAX_CLUSTERS } from "../../engine/options.ts";
import type { Mark, Shape } from "../figure.ts";
import { clusterColor, DASHES, type Theme } from "../theme.ts";

/** Zero is white, so a signed scale can show a value's size but not its sign. */
export const GREY: Theme = {
  background: "#ffffff",
  ink: "#000000",
  muted: "#555555",
  grid: "#e2e2e2",
  accent: "#000000",
  signed: ["#000000", "#707070", "#ffffff", "#707070", "#000000"],
  ordered: ["#f6f6f6", "#111111"],
};

/** Neighbours differ most, as few clusters use only the first. */
const LIGHTNESS = [8, 66, 38, 80, 23, 54, 73, 16, 46, 86];
const SHAPES: readonly Shape[] = ["circle", "triangle", "square", "wedge"];
const PLACES = new Map(range(MAX_CLUSTERS).map((place) => [clusterColor(place), place]));

/** What a cluster's colour told is told by a grey of its own, with a shape for its points and a dash for its lines. */
export function inGreyscale(mark: Mark): Mark {
  if ("marks" in mark) return mark;
  if (mark.kind === "cells") return { ...mark, colors: mark.colors.map((color) => color && grey(color)) };
  if (mark.kind === "text") {
    // A light grey would be hard to read.
    return { ...mark, fill: PLACES.has(mark.fill) ? GREY.ink : grey(mark.fill) };
  }
  const greyed = { ...mark, fill: mark.fill && grey(mark.fill), stroke: mark.stroke && grey(mark.stroke) };
  const place = PLACES.get((mark.kind === "line" ? mark.stroke : mark.fill) ?? "");
  if (place === undefined) return greyed;
  if (greyed.kind === "points" && SHAPES.includes(greyed.shape ?? "circle"))
    return { ...greyed, shape: SHAPES[place % SHAPES.length] };
  if (greyed.kind === "line" && !greyed.closed && (greyed.opacity ?? 1) === 1) {
    // Thin lines vanish in the lightest greys.
    const stroke = lab(Math.min(60, LIGHTNESS[place % LIGHTNESS.length]), 0, 0).formatHex();
    return { ...greyed, stroke, dash: greyed.dash ?? DASHES[place % DASHES.length] };
  }
  return greyed;
}

function grey(color: string): string {
  const place = PLACES.get(color);
  return lab(place === undefined ? lab(color).l : LIGHTNESS[place % LIGHTNESS.length], 0, 0).formatHex();
}
