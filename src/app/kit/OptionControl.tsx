import { useId, useMemo, useRef, useState, type CSSProperties } from "react";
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
  /** A slider's value while it is held, and undefined once it is let go. `onChange` waits until then. */
  onDrag?(value?: number): void;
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

function TypedControl({ declaration, value, onChange, automatic, onDrag }: Props) {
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
          onDrag={(next) => {
            setDraft(String(next));
            onDrag?.(next);
          }}
          onSet={(next) => {
            accept(next);
            onDrag?.(undefined);
          }}
        />
      )}
      <p
        className={error ? "help invalid" : "help"}
        id={`${id}-help`}
        role={error && "alert"}
        data-label={declaration.label}
      >
        {error ?? declaration.help}
      </p>
    </div>
  );
}

interface SliderProps {
  declaration: NumberDeclaration;
  value: number;
  onDrag(value: number): void;
  onSet(value: number): void;
}

function Slider({ declaration, value, onDrag, onSet }: SliderProps) {
  const stops = useMemo(() => sliderStops(declaration), [declaration]);
  // Set while a pointer or a key is down. Assistive technology moves a slider with neither.
  const held = useRef<{ value?: number }>(undefined);
  const hold = () => void (held.current ??= {});
  function move(next: number) {
    if (!held.current) return onSet(next);
    onDrag((held.current.value = next));
  }
  function release() {
    const last = held.current?.value;
    held.current = undefined;
    if (last !== undefined) onSet(last);
  }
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
      onChange={(event) => move(stops[event.target.valueAsNumber])}
      onPointerDown={({ currentTarget }) => {
        hold();
        // A touch does not give the focus in every browser.
        currentTarget.focus({ preventScroll: true });
      }}
      onKeyDown={hold}
      onPointerUp={release}
      onPointerCancel={release}
      onKeyUp={release}
      onBlur={release}
    />
  );
}
