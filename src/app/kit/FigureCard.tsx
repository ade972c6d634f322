import { useId, type ReactNode } from "react";
import type { Figure } from "../../figures/figure.ts";
import { useStore } from "../store.ts";
import { Button } from "./Button.tsx";
import type { ExportFormat, ExportSize } from "./export-figure.ts";
import { FigureView } from "./FigureView.tsx";
import { Icon } from "./Icon.tsx";
import { messageOf } from "./Message.tsx";

interface Props {
  title: string;
  /** A line under the title that says how to read the figure. */
  caption?: ReactNode;
  figure?: Figure;
  /** Shown while there is no figure. */
  placeholder?: ReactNode;
  /** The settings behind the figure, stored in its SVG. */
  metadata?: object | (() => object);
  controls?: ReactNode;
  /** Pixels; without it the figure fills the card. */
  height?: number;
  exportSize?: ExportSize;
  /** Buttons for formats of its own. */
  moreExports?: ReactNode;
  onPick?(target: number): void;
  /** A live view of its own, in place of the figure's canvas. */
  children?: ReactNode;
}

const FORMATS: ExportFormat[] = ["SVG", "PNG", "CSV"];

/** A titled figure with its exports. */
export function FigureCard(props: Props) {
  const { title, caption, figure, placeholder, metadata, controls, height, onPick, children } = props;
  const id = useId();

  async function save(format: ExportFormat) {
    try {
      const settings = typeof metadata === "function" ? metadata() : metadata;
      const { exportFigure } = await import("./export-figure.ts");
      if (figure)
        await exportFigure(figure, format, props.exportSize ?? { width: 640, height: 400 }, settings);
    } catch (problem) {
      useStore.getState().notify("error", `The figure could not be exported: ${messageOf(problem)}`);
    }
  }

  return (
    <section className="card figure-card" aria-labelledby={id}>
      <div className="card-head">
        <h2 id={id}>{title}</h2>
        {controls}
        <div className="exports">
          <Icon name="download" />
          {FORMATS.map((format) => (
            <Button
              key={format}
              variant="quiet"
              label={`Export ${format}`}
              disabled={!figure}
              onClick={() => save(format)}
            >
              {format}
            </Button>
          ))}
          {props.moreExports}
        </div>
      </div>
      {caption && <p className="help">{caption}</p>}
      <div className="figure-body" style={height ? { height, minHeight: height, flex: "none" } : undefined}>
        {figure ? (
          (children ?? <FigureView figure={figure} onPick={onPick} />)
        ) : (
          <div className="placeholder">{placeholder}</div>
        )}
      </div>
    </section>
  );
}
