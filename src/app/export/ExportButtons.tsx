import { useState, type ReactNode } from "react";
import type { Figure } from "../../figures/figure.ts";
import { Button } from "../kit/Button.tsx";
import { Icon } from "../kit/Icon.tsx";
import { messageOf } from "../kit/Message.tsx";
import { useStore } from "../store.ts";
import type { ExportFormat } from "./save-figure.ts";
import { shownFigures } from "./shown-figures.ts";

interface Props {
  figure?: Figure;
  /** The settings behind the figure, for its SVG and its caption. */
  metadata?: object | (() => object);
  formats?: ExportFormat[];
  /** Buttons for formats of its own. */
  children?: ReactNode;
}

/** One click for each common format, and a dialog for the rest. The code behind them loads at the first click. */
export function ExportButtons({ figure, metadata, formats = ["SVG", "PNG", "CSV"], children }: Props) {
  const [dialog, setDialog] = useState<ReactNode>();
  const settings = () => (typeof metadata === "function" ? metadata() : metadata);
  const failed = (problem: unknown) =>
    useStore.getState().notify("error", `The figure could not be exported: ${messageOf(problem)}`);

  async function save(format: ExportFormat) {
    const { saveFigure } = await import("./save-figure.ts");
    if (figure) await saveFigure(figure, format, settings());
  }

  // The dialog keeps the figures as they are now, while the stream behind it goes on.
  async function open() {
    const [others, stored] = [shownFigures().filter(({ title }) => title !== figure?.title), settings()];
    const { ExportDialog } = await import("./ExportDialog.tsx");
    if (figure)
      setDialog(
        <ExportDialog
          figure={figure}
          others={others}
          metadata={stored}
          onClose={() => setDialog(undefined)}
        />,
      );
  }

  return (
    <>
      <div className="exports">
        <Icon name="download" />
        {formats.map((format) => (
          <Button
            key={format}
            variant="quiet"
            label={`Export ${format}`}
            disabled={!figure}
            onClick={() => save(format).catch(failed)}
          >
            {format}
          </Button>
        ))}
        {children}
        <Button
          variant="quiet"
          label="More ways to export: size, font, PDF, panels"
          aria-haspopup="dialog"
          disabled={!figure}
          onClick={() => open().catch(failed)}
        >
          More
        </Button>
      </div>
      {dialog}
    </>
  );
}
