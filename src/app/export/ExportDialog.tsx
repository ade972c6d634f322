import { useDeferredValue, useEffect, useMemo, useRef, useState } from "react";
import type { Value } from "../../engine/declaration.ts";
import type { Figure } from "../../figures/figure.ts";
import { captionOf } from "../../figures/print/caption.ts";
import { layOut } from "../../figures/print/page.ts";
import { panels } from "../../figures/print/panels.ts";
import type { Page } from "../../figures/render/page.ts";
import { pixelSize } from "../../figures/render/png.ts";
import { pageToSvg } from "../../figures/render/svg.ts";
import { Button } from "../kit/Button.tsx";
import { Dialog } from "../kit/Dialog.tsx";
import { Message, messageOf } from "../kit/Message.tsx";
import { OptionControl } from "../kit/OptionControl.tsx";
import { Segments } from "../kit/Segments.tsx";
import { EXPORT_OPTIONS, remember, rememberedChoice, type ExportChoice } from "./choice.ts";
import "./export.css";
import { saveFigure } from "./save-figure.ts";

interface Props {
  figure: Figure;
  /** The figures that can join it as panels. */
  others: Figure[];
  metadata?: object;
  onClose(): void;
}

const NAMES: Partial<Record<string, string>> = {
  auto: "Auto",
  "one-column": "1 column",
  "two-column": "2 columns",
  slide: "Slide",
  custom: "Custom",
  sans: "Sans",
  serif: "Serif",
};

export function ExportDialog({ figure, others, metadata, onClose }: Props) {
  const [choice, setChoice] = useState(rememberedChoice);
  const [added, setAdded] = useState<Figure[]>([]);
  const [problem, setProblem] = useState<string>();
  const whole = useMemo(() => {
    const all = [figure, ...added];
    return added.length
      ? panels(new Intl.ListFormat("en-GB").format(all.map(({ title }) => title)), all)
      : figure;
  }, [figure, added]);
  const drawn = useDeferredValue(choice);
  const page = useMemo(() => layOut(whole, drawn), [whole, drawn]);

  function set(name: keyof ExportChoice, value: Value) {
    const next = { ...choice, [name]: value };
    setChoice(next);
    remember(next);
    setProblem(undefined);
  }
  const control = (name: keyof ExportChoice) => (
    <OptionControl
      declaration={EXPORT_OPTIONS[name]}
      value={choice[name]}
      onChange={(value) => set(name, value)}
    />
  );
  const segments = (name: "figureSize" | "figureFont" | "format") => {
    const { label, choices } = EXPORT_OPTIONS[name];
    return (
      <div className="field">
        <strong aria-hidden="true">{label}</strong>
        <Segments<string>
          label={label}
          value={choice[name]}
          choices={choices.map((value) => ({ value, label: NAMES[value] ?? value }))}
          onChange={(value) => set(name, value)}
        />
      </div>
    );
  };
  const toggle = (other: Figure, on: boolean) =>
    setAdded(on ? [...added, other] : added.filter((one) => one !== other));
  const save = () =>
    saveFigure(whole, choice.format, metadata, choice).catch((cause: unknown) =>
      setProblem(messageOf(cause)),
    );

  return (
    <Dialog
      wide
      title={`Export “${figure.title}”`}
      onClose={onClose}
      actions={
        <>
          {problem && <Message tone="error">{problem}</Message>}
          <Button variant="primary" icon="download" onClick={save}>
            Download {choice.format}
          </Button>
        </>
      }
    >
      <div className="export">
        <div className="export-options">
          {segments("figureSize")}
          {choice.figureSize === "custom" && control("figureWidth")}
          {choice.figureSize === "custom" && control("figureHeight")}
          {segments("figureFont")}
          {control("figureText")}
          {control("figureTitle")}
          {control("figureGreyscale")}
          {segments("format")}
          {choice.format === "PNG" && control("dpi")}
          {others.length > 0 && (
            <fieldset>
              <legend>Add as panels</legend>
              {others.map((other, i) => (
                <label key={i} className="check">
                  <input
                    type="checkbox"
                    checked={added.includes(other)}
                    onChange={({ target }) => toggle(other, target.checked)}
                  />
                  {other.title}
                </label>
              ))}
            </fieldset>
          )}
        </div>
        <div className="export-result">
          <Preview page={page} dpi={choice.format === "PNG" ? choice.dpi : undefined} />
          <label className="field">
            <strong>Caption</strong>
            <textarea
              readOnly
              rows={4}
              value={captionOf(whole, metadata)}
              onFocus={({ target }) => target.select()}
            />
          </label>
        </div>
      </div>
    </Dialog>
  );
}

/** The exported SVG itself, at its size on paper where there is room. */
function Preview({ page, dpi }: { page: Page; dpi?: number }) {
  const image = useRef<HTMLImageElement>(null);
  useEffect(() => {
    const address = URL.createObjectURL(new Blob([pageToSvg(page)], { type: "image/svg+xml" }));
    image.current?.setAttribute("src", address);
    // The image may still be loading from it.
    return () => void setTimeout(() => URL.revokeObjectURL(address), 5000);
  }, [page]);
  const size = [page.width, page.height].map((units) => Math.round(units * (page.millimetres ?? 0)));
  return (
    <div className="export-preview">
      <img ref={image} alt={`Preview. ${page.description}`} />
      <p className="help" role="status">
        {size.join(" × ")} mm{dpi && `, ${pixelSize(page, dpi).join(" × ")} pixels`}
      </p>
    </div>
  );
}
