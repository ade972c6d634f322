import { useId, useMemo, useState, type CSSProperties } from "react";
import {
  parseValue,
  type Declaration,
  type NumberDeclaration,
  type Value,
} from "../../engine/declaration.ts";
import { messageOf } from "./Message.tsx";
import { Select } from "./Select.tsx";
import { nearestStop, sliderStops } from "./slider-stops.ts";

interface Props<D = Declaration> {
  declaration: D;
  value: Value;
  /** Called only with a value that the declaration accepts. */
  onChange(value: Value): void;
  /** What "auto" currently amounts to. */
  automatic?: number;
  /** Reports a slider only when it is let go, for options that are costly to change. */
  onRelease?: boolean;
}

/** The control for a declared option: its name, a typed value, a slider where one helps, and its sentence of help. */
export function OptionControl(props: Props) {
  const { declaration, value, onChange } = props;
  const { label, help } = declaration;
  const id = useId();
  if (declaration.kind === "choice") {
    return (
      <Select
        label={label}
        help={help}
        value={String(value)}
        choices={declaration.choices}
        onChange={onChange}
      />
    );
  }
  if (declaration.kind !== "flag") return <TypedControl {...props} />;
  return (
    <div className="field">
      <label className="check">
        <input
          type="checkbox"
          checked={value === true}
          aria-describedby={id}
          onChange={(event) => onChange(event.target.checked)}
        />
        {label}
      </label>
      <p className="help" id={id}>
        {help}
      </p>
    </div>
  );
}

function TypedControl({ declaration, value, onChange, automatic, onRelease }: Props) {
  const id = useId();
  const [draft, setDraft] = useState<string>();
  const [error, setError] = useState<string>();
  const numeric = declaration.kind === "number" ? declaration : undefined;
  const isAuto = value === "auto";
  const current = isAuto && automatic !== undefined ? Number(automatic.toPrecision(3)) : value;

  function discard() {
    setDraft(undefined);
    setError(undefined);
  }
  function accept(next: Value) {
    discard();
    if (next !== value) onChange(next);
  }
  function commit() {
    if (draft === undefined) return;
    try {
      accept(parseValue(declaration, draft, declaration.label));
    } catch (problem) {
      setError(messageOf(problem));
    }
  }

  return (
    <div className="field">
      <div className="field-head">
        <label htmlFor={id}>{declaration.label}</label>
        {numeric?.auto && (
          <button
            type="button"
            className="chip"
            aria-pressed={isAuto}
            aria-label={`auto ${declaration.label}`}
            onClick={() =>
              accept(!isAuto ? "auto" : typeof current === "number" ? current : Math.max(1, numeric.min))
            }
          >
            auto
          </button>
        )}
        <input
          id={id}
          className="value"
          type="text"
          autoComplete="off"
          spellCheck={false}
          value={draft ?? String(current)}
          aria-invalid={error !== undefined}
          aria-describedby={`${id}-help`}
          onChange={(event) => setDraft(event.target.value)}
          onBlur={commit}
          onKeyDown={({ key }) => (key === "Enter" ? commit() : key === "Escape" && discard())}
        />
      </div>
      {numeric && (
        <Slider
          declaration={numeric}
          value={Number(draft ?? current) || 0}
          onMove={onRelease ? (next) => setDraft(String(next)) : accept}
          onRelease={commit}
        />
      )}
      <p className={error ? "help invalid" : "help"} id={`${id}-help`} role={error && "alert"}>
        {error ?? declaration.help}
      </p>
    </div>
  );
}

interface SliderProps {
  declaration: NumberDeclaration;
  value: number;
  onMove(value: number): void;
  onRelease(): void;
}

function Slider({ declaration, value, onMove, onRelease }: SliderProps) {
  const stops = useMemo(() => sliderStops(declaration), [declaration]);
  if (stops.length === 0) return null;
  const stop = nearestStop(stops, value);
  return (
    <input
      type="range"
      min={0}
      max={stops.length - 1}
      value={stop}
      style={{ "--filled": `${(100 * stop) / (stops.length - 1)}%` } as CSSProperties}
      aria-label={declaration.label}
      aria-valuetext={String(value)}
      onChange={(event) => onMove(stops[event.target.valueAsNumber])}
      onPointerUp={onRelease}
      onKeyUp={onRelease}
      onBlur={onRelease}
    />
  );
}
