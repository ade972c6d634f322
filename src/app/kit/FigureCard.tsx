import { useMemo, useState, type CSSProperties, type ReactNode } from "react";
import { seenThrough, WHOLE } from "../../figures/camera.ts";
import type { Figure } from "../../figures/figure.ts";
import { ExportButtons } from "../export/ExportButtons.tsx";
import { useShownFigure } from "../export/shown-figures.ts";
import { Card } from "./Card.tsx";
import { FigureView } from "./FigureView.tsx";

interface Props {
  title: string;
  /** A line under the title that says how to read the figure. */
  caption?: ReactNode;
  figure?: Figure;
  /** Drawn in its place on the page, where that differs from what is exported. */
  onScreen?: Figure;
  /** Stands under the figure. */
  legend?: ReactNode;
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
  const {
    title,
    caption,
    figure,
    onScreen = figure,
    placeholder,
    metadata,
    controls,
    height,
    onPick,
    children,
  } = props;
  const [camera, setCamera] = useState(WHOLE);
  const exported = useMemo(() => figure && seenThrough(figure, camera), [figure, camera]);
  useShownFigure(exported);

  const tools = (
    <>
      {controls}
      <ExportButtons figure={exported} metadata={metadata}>
        {props.moreExports}
      </ExportButtons>
    </>
  );
  return (
    <Card title={title} className="figure-card" tools={tools}>
      {caption && <p className="help">{caption}</p>}
      <div
        className={height ? "figure-body fixed" : "figure-body"}
        style={height ? ({ "--figure-height": `${height}px` } as CSSProperties) : undefined}
      >
        {onScreen ? (
          (children ?? <FigureView figure={onScreen} onPick={onPick} camera={camera} onZoom={setCamera} />)
        ) : (
          <div className="placeholder">{placeholder}</div>
        )}
      </div>
      {props.legend}
    </Card>
  );
}
