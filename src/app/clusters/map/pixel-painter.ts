import { FAINT_OPACITY, type Dots, type Painter, type DotLayout } from "./painter.ts";

/** Paints without WebGL, by setting pixels: a canvas's own circles would take seconds for a million dots. */
export function pixelPainter(canvas: HTMLCanvasElement): Painter {
  const context = canvas.getContext("2d");
  let image: ImageData | undefined;
  return {
    paint(dots, layout) {
      const { width, height } = canvas;
      if (image?.width !== width || image.height !== height) image = new ImageData(width, height);
      image.data.fill(0);
      stamp(image, dots, 0, dots.faint, { ...layout, radius: layout.faintRadius, opacity: FAINT_OPACITY });
      stamp(image, dots, dots.faint, dots.xy.length / 2, layout);
      context?.putImageData(image, 0, 0);
    },
    close() {},
  };
}

function stamp(
  { width, height, data }: ImageData,
  dots: Dots,
  from: number,
  to: number,
  layout: DotLayout,
): void {
  const [pixels, colors] = [new Uint32Array(data.buffer), new Uint32Array(dots.colors.buffer)];
  const { xy } = dots;
  const { left, top, scale, radius, opacity } = layout;
  // A pixel takes the last dot's colour, and grows more opaque with each.
  const deeper = Uint32Array.from(
    { length: 256 },
    (_, alpha) => Math.round(alpha + (255 - alpha) * opacity) << 24,
  );
  const reach = Math.floor(radius);
  const disc: number[] = [];
  for (let down = -reach; down <= reach; down++)
    for (let across = -reach; across <= reach; across++)
      if (Math.hypot(across, down) <= radius) disc.push(down * width + across);
  for (let i = from; i < to; i++) {
    const x = left + scale * xy[2 * i];
    const y = top + scale * xy[2 * i + 1];
    if (x < reach || y < reach || x >= width - reach || y >= height - reach) continue;
    const centre = (y | 0) * width + (x | 0);
    for (let k = 0; k < disc.length; k++)
      pixels[centre + disc[k]] = colors[i] | deeper[pixels[centre + disc[k]] >>> 24];
  }
}
