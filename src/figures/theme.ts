import { hcl, interpolateLab, piecewise, quantize, rgb } from "d3";

/** A figure's colours. They are literal, so that an exported file needs nothing of the page. */
export interface Theme {
  background: string;
  ink: string;
  muted: string;
  grid: string;
  accent: string;
  /** Stops from the most negative value through zero to the most positive. */
  signed: readonly string[];
  /** Stops from the lowest value to the highest. */
  ordered: readonly string[];
}

export const LIGHT: Theme = {
  background: "#ffffff",
  ink: "#1d2430",
  muted: "#5b6472",
  grid: "#e4e6ea",
  accent: "#1f5fae",
  signed: ["#8f2710", "#e5794a", "#ffffff", "#3f7fc4", "#0b2a5b"],
  ordered: ["#f7fbe6", "#b5e0b8", "#4ab0bf", "#2463a8", "#0c2259"],
};

export const DARK: Theme = {
  background: "#191d24",
  ink: "#e7eaef",
  muted: "#a0a9b7",
  grid: "#2e343f",
  accent: "#7db4f5",
  signed: ["#ffd2ad", "#d9703c", "#191d24", "#4b8fdb", "#d6ebff"],
  ordered: ["#16213f", "#24579b", "#3fa3b8", "#a5dab4", "#f7fbe6"],
};

/** Okabe and Ito's colours for colour-blind readers, then four that differ from them in lightness. */
// prettier-ignore
const FIRST_COLORS = ["#1f78bd", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#7a5cd6", "#b5bd3c", "#a8325e", "#8c6d46"];
const UNLABELLED = "#9aa1ab";
const GOLDEN_ANGLE = 137.508;

/** The one colour of a cluster, class or series, in light and dark alike. A negative number is grey. */
export function clusterColor(cluster: number): string {
  if (cluster < 0) return UNLABELLED;
  // Past the fixed ten, neighbours differ in lightness as well as hue, which any reader can see.
  return (
    FIRST_COLORS[cluster] ??
    hcl(
      (cluster * GOLDEN_ANGLE) % 360,
      38 + 3 * (cluster % 7),
      [46, 72, 58][cluster % 3] + (cluster % 5),
    ).formatHex()
  );
}

/** Dashes that can be told apart in a legend. The first is a full line. */
export const DASHES: readonly (readonly number[])[] = [
  [],
  [8, 3],
  [1.5, 2],
  [7, 2, 1.5, 2],
  [3, 2],
  [12, 2, 4, 2],
  [5, 2, 1.5, 2, 1.5, 2],
];

const ramps = new WeakMap<readonly string[], string[]>();
export const RAMP_STEPS = 65;

/** Evenly spaced colours along the stops. Their number is odd, so that zero has a colour of its own. */
export function ramp(stops: readonly string[]): string[] {
  let colors = ramps.get(stops);
  if (!colors) {
    colors = quantize(piecewise(interpolateLab, [...stops]), RAMP_STEPS).map((color) =>
      rgb(color).formatHex(),
    );
    ramps.set(stops, colors);
  }
  return colors;
}

/** Black or white, whichever reads better on the colour. */
export function inkOn(color: string): string {
  return hcl(color).l > 55 ? "#111111" : "#ffffff";
}
