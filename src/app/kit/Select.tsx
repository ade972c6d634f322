import { useId } from "react";

export interface Choice<T extends string> {
  value: T;
  label: string;
  disabled?: boolean;
}

interface Props<T extends string> {
  label: string;
  value: T;
  choices: readonly (Choice<T> | T)[];
  onChange(value: T): void;
  help?: string;
  /** Puts the label beside the list, for toolbars. */
  inline?: boolean;
  disabled?: boolean;
}

export function Select<T extends string>({
  label,
  value,
  choices,
  onChange,
  help,
  inline,
  disabled,
}: Props<T>) {
  const id = useId();
  return (
    <div className={inline ? "field inline" : "field"}>
      <label htmlFor={id}>{label}</label>
      <select
        id={id}
        value={value}
        disabled={disabled}
        aria-describedby={help && `${id}-help`}
        onChange={(event) => onChange(event.target.value as T)}
      >
        {choices
          .map((choice): Choice<T> =>
            typeof choice === "string" ? { value: choice, label: choice } : choice,
          )
          .map((choice) => (
            <option key={choice.value} value={choice.value} disabled={choice.disabled}>
              {choice.label}
            </option>
          ))}
      </select>
      {help && (
        <p className="help" id={`${id}-help`}>
          {help}
        </p>
      )}
    </div>
  );
}
