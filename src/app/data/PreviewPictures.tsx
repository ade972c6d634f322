import type { Preview } from "../../data/preview.ts";

export function PreviewPictures({ size: { height, width }, items }: NonNullable<Preview["pictures"]>) {
  const paint = (canvas: HTMLCanvasElement | null, grey: Uint8ClampedArray) => {
    const image = new ImageData(width, height);
    grey.forEach((value, i) => image.data.set([value, value, value, 255], 4 * i));
    canvas?.getContext("2d")?.putImageData(image, 0, 0);
  };
  return (
    <ul className="preview-pictures" aria-label="Some of the pictures">
      {items.map(({ grey, label }, i) => (
        <li key={i}>
          <canvas
            ref={(canvas) => paint(canvas, grey)}
            width={width}
            height={height}
            role="img"
            aria-label={`Picture ${i + 1}`}
          />
          {label}
        </li>
      ))}
    </ul>
  );
}
