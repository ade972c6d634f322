import { polygonContains } from "d3";
import { useDeferredValue, useLayoutEffect, useMemo, useRef, useState } from "react";
import { greyOf, levelColors, type Coloring } from "../../../figures/clusters/coloring.ts";
import {
  anchorsOf,
  dotRadius,
  extentOf,
  placementIn,
  tagMarks,
  type Viewpoint,
} from "../../../figures/clusters/map-geometry.ts";
import type { Mark } from "../../../figures/figure.ts";
import { paintMarks } from "../../../figures/render/canvas.ts";
import { clamp } from "../../../linalg/elementwise.ts";
import type { Overview } from "../../../session/clusters/service.ts";
import { useExplore } from "../../explore/state.ts";
import { useSize } from "../../kit/use-size.ts";
import { useTheme } from "../../theme.ts";
import { focusRow, pick } from "../selection.ts";
import { useClusters } from "../state.ts";
import { DotCanvas } from "./DotCanvas.tsx";
import { dotsOf } from "./painter.ts";
import { PointGrid } from "./point-grid.ts";
import { SampleTip } from "./SampleTip.tsx";
import { useGestures, type Pixel } from "./use-gestures.ts";
import { THUMBNAIL, useThumbnails } from "./use-thumbnails.ts";

interface Props {
  overview: Overview;
  xy: Float32Array;
  coloring: Coloring;
  tagged: Coloring;
  description: string;
  viewpoint: Viewpoint;
  move(change: (viewpoint: Viewpoint) => Viewpoint): void;
  lassoing: boolean;
  onLassoed(): void;
}

const PICTURES_FROM_ZOOM = 2;
/** How near, in pixels, the pointer must be to a dot. The arrow keys move in larger steps. */
const REACH = { pointer: 14, keys: 40 };
const KEYS =
  "Arrow keys pan, plus and minus zoom, and 0 resets. Enter holds the sample in the middle; Shift and Enter select all in view.";

export function LiveMap({
  overview,
  xy,
  coloring,
  tagged,
  description,
  viewpoint,
  move,
  lassoing,
  onLassoed,
}: Props) {
  const holder = useRef<HTMLDivElement>(null);
  const overlay = useRef<HTMLCanvasElement>(null);
  const size = useSize(holder);
  const { width, height } = size;
  const theme = useTheme();
  const selected = useExplore((state) => state.selected);
  const hasPictures = useExplore((state) => state.about?.image !== undefined);
  const neighbours = useClusters((state) => state.neighbours?.rows);
  const [byKeys, setByKeys] = useState(false);

  const extent = useMemo(() => extentOf(xy), [xy]);
  const grid = useMemo(() => new PointGrid(xy), [xy]);
  // The names follow the dots in a task of their own.
  const named = useDeferredValue<Coloring | null>(tagged, null);
  const anchors = useMemo(() => (named ? anchorsOf(xy, named) : []), [xy, named]);
  const colors = useMemo(() => levelColors(coloring, theme), [coloring, theme]);
  const dots = useMemo(
    () => dotsOf(xy, coloring.levelOf, colors, greyOf(theme, 0.25), selected),
    [xy, coloring, colors, theme, selected],
  );
  const layout = useMemo(() => {
    const box = { x: 0, y: 0, ...size };
    const samples = dots.xy.length / 2;
    const faintRadius = dotRadius(samples, box, viewpoint.zoom);
    const radius = Math.max(faintRadius, 0.6 * dotRadius(samples - dots.faint, box, viewpoint.zoom));
    const room = (size.width * size.height * viewpoint.zoom ** 2) / (samples - dots.faint + 1);
    const opacity = clamp(room / 8, 0.15, 0.8);
    return { ...placementIn(box, extent, viewpoint), radius, faintRadius, opacity };
  }, [size, extent, viewpoint, dots]);
  const { left, top, scale } = layout;
  const pixelOf = (row: number): Pixel => [left + scale * xy[2 * row], top + scale * xy[2 * row + 1]];
  const rowAt = ([x, y]: Pixel) =>
    grid.nearest((x - left) / scale, (y - top) / scale, REACH[byKeys ? "keys" : "pointer"] / scale, selected);

  const { handlers, hover, outline } = useGestures({
    holder,
    unit: scale / viewpoint.zoom,
    lassoing,
    move,
    onTap: (at) => focusRow(rowAt(at)),
    onLasso(drawn) {
      const corners = drawn.filter((_, i) => i % Math.ceil(drawn.length / 60) === 0);
      pick({ label: "Lasso" }, (row) => polygonContains(corners, pixelOf(row)));
      onLassoed();
    },
  });
  const pointed = byKeys ? ([width / 2, height / 2] as Pixel) : hover;
  const hovered = pointed && rowAt(pointed);
  const pictured = hasPictures && width > 0 && viewpoint.zoom >= PICTURES_FROM_ZOOM;
  const thumbnails = useThumbnails(pictured ? grid : undefined, layout, size, selected);

  useLayoutEffect(() => {
    const context = overlay.current?.getContext("2d");
    if (!context) return;
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, width, height);
    for (const { row, picture } of thumbnails) {
      const [x, y] = pixelOf(row);
      const [across, down] = [picture.width, picture.height].map(
        (side) => (THUMBNAIL * side) / Math.max(picture.width, picture.height),
      );
      context.fillStyle = colors[coloring.levelOf[row]];
      context.fillRect(Math.round(x - across / 2) - 2, Math.round(y - down / 2) - 2, across + 4, down + 4);
      context.drawImage(picture, Math.round(x - across / 2), Math.round(y - down / 2), across, down);
    }
    const ring = (row: number, radius: number): Mark => ({
      kind: "points",
      xy: pixelOf(row),
      radius,
      stroke: theme.ink,
      strokeWidth: 1.5,
    });
    const [held, ...near] = neighbours ?? [];
    paintMarks(context, [
      ...tagMarks(anchors, named ?? tagged, layout, { x: 0, y: 0, width, height }, theme),
      ...near.flatMap((row): Mark[] => [
        { kind: "line", xy: [...pixelOf(held), ...pixelOf(row)], stroke: theme.ink, opacity: 0.4 },
        ring(row, 3),
      ]),
      ...[held, hovered].flatMap((row) => (row === undefined ? [] : [ring(row, 7)])),
      ...(byKeys
        ? [
            {
              kind: "points",
              xy: [width / 2, height / 2],
              shape: "cross",
              radius: 5,
              stroke: theme.accent,
              strokeWidth: 2,
            } as const,
          ]
        : []),
      ...(outline
        ? [
            {
              kind: "line",
              xy: outline.flat(),
              closed: true,
              stroke: theme.ink,
              dash: [4, 3],
              strokeWidth: 1.5,
            } as const,
          ]
        : []),
    ]);
  });

  const [x, y] = hovered === undefined ? [0, 0] : pixelOf(hovered);
  return (
    <div
      ref={holder}
      className="live-map"
      style={{
        cursor: lassoing ? "crosshair" : undefined,
        touchAction: lassoing || viewpoint.zoom > 1 ? "none" : "pan-y",
      }}
      role="application"
      aria-label={`${description} ${KEYS}`}
      tabIndex={0}
      {...handlers}
      onKeyUp={({ key }) => key !== "Shift" && key !== "Control" && setByKeys(true)}
      onPointerMoveCapture={() => setByKeys(false)}
      onBlur={() => setByKeys(false)}
    >
      {width > 0 && height > 0 && <DotCanvas dots={dots} layout={layout} width={width} height={height} />}
      <canvas
        ref={overlay}
        width={Math.round(width * devicePixelRatio)}
        height={Math.round(height * devicePixelRatio)}
        style={size}
      />
      {hovered !== undefined && <SampleTip {...{ overview, x, y, width, height }} row={hovered} />}
    </div>
  );
}
