import { useLayoutEffect, useRef } from "react";
import { mosaic } from "../../figures/parts/pictures.ts";
import { imageOf } from "../../figures/render/canvas.ts";
import type { Pictures } from "../../session/snapshot.ts";

/** Draws one of the pictures on a canvas of its own size. */
export function paintPicture(
  canvas: HTMLCanvasElement,
  pictures: Pictures,
  index: number,
): HTMLCanvasElement {
  const { width, height } = pictures;
  const context = Object.assign(canvas, { width, height }).getContext("2d");
  context?.putImageData(imageOf(mosaic(pictures, [index], 1, 0, { x: 0, y: 0, width, height })), 0, 0);
  return canvas;
}

/** What holds it says what it is a picture of. */
export function Picture({ pictures, index }: { pictures: Pictures; index: number }) {
  const canvas = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(
    () => void (canvas.current && paintPicture(canvas.current, pictures, index)),
    [pictures, index],
  );
  return <canvas ref={canvas} className="picture" aria-hidden="true" />;
}
