import { useCallback, useMemo, useState } from "react";
import type { Placement } from "../../../figures/clusters/map-geometry.ts";
import { askClusters } from "../../explore/client.ts";
import { paintPicture } from "../Picture.tsx";
import { useAnswer } from "../use-answer.ts";
import type { PointGrid } from "./point-grid.ts";

export const THUMBNAIL = 28;
const MOST_KEPT = 3000;

/**
 * The pictures to draw on the map: the sample nearest to each knot of a net. The net is tied to the map and
 * tightens in steps, so that the pictures stay the same while the map is panned.
 */
export function useThumbnails(
  grid: PointGrid | undefined,
  { left, top, scale }: Placement,
  { width, height }: { width: number; height: number },
  selected?: Uint8Array,
): { row: number; picture: HTMLCanvasElement }[] {
  const [kept] = useState(() => new Map<number, HTMLCanvasElement>());
  const step = 2 ** (Math.ceil(2 * Math.log2((1.5 * THUMBNAIL) / scale)) / 2);
  const [west, east, north, south] = [-left, width - left, -top, height - top].map((pixel) =>
    Math.round(pixel / scale / step),
  );
  const rows = useMemo(() => {
    const found: number[] = [];
    for (let down = north; grid && down <= south; down++) {
      for (let across = west; across <= east; across++) {
        const row = grid.nearest(across * step, down * step, 0.45 * step, selected);
        // Pictures from the rims of two knots could cover each other.
        if (row !== undefined && found.every((other) => grid.apart(row, other) > step / 1.4)) found.push(row);
      }
    }
    return found;
  }, [grid, step, west, east, north, south, selected]);
  const fetchMissing = useCallback(async () => {
    if (kept.size > MOST_KEPT) kept.clear();
    const missing = Int32Array.from(rows.filter((row) => !kept.has(row)));
    const { pictures } = await askClusters("rows", missing, []);
    if (pictures)
      missing.forEach((row, i) => kept.set(row, paintPicture(document.createElement("canvas"), pictures, i)));
    return missing;
  }, [rows, kept]);
  useAnswer(rows.length ? fetchMissing : undefined);
  return rows.flatMap((row) => {
    const picture = kept.get(row);
    return picture ? [{ row, picture }] : [];
  });
}
