import { useId, type ReactNode } from "react";
import type { Figure } from "../../figures/figure.ts";
import { ExportButtons } from "../export/ExportButtons.tsx";
import { useShownFigure } from "../export/shown-figures.ts";
import { FigureView } from "./FigureView.tsx";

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
  /** Buttons for formats of its own. */
  moreExports?: ReactNode;
  onPick?(target: number): void;
  /** A live view of its own, in place of the figure's canvas. */
  children?: ReactNode;
}

/** A titled figure with its exports. */
export function FigureCard(props: Props) {
  const { title, caption, figure, placeholder, metadata, controls, height, onPick, children } = props;
  const id = useId();
  useShownFigure(figure);

  return (
    <section className="card figure-card" aria-labelledby={id}>
      <div className="card-head">
        <h2 id={id}>{title}</h2>
        {controls}
        <ExportButtons figure={figure} metadata={metadata}>
          {props.moreExports}
        </ExportButtons>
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
