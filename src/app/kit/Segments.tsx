import { Button } from "./Button.tsx";
import type { Choice } from "./Select.tsx";

interface Props<T extends string> {
  /** Names the group for assistive technology. */
  label: string;
  value?: T;
  choices: readonly Choice<T>[];
  onChange(value: NoInfer<T>): void;
}

/** A few choices side by side, each one click away. */
export function Segments<T extends string>({ label, value, choices, onChange }: Props<T>) {
  return (
    <div className="segments" role="group" aria-label={label}>
      {choices.map((choice) => (
        <Button
          key={choice.value}
          aria-pressed={choice.value === value}
          disabled={choice.disabled}
          onClick={() => onChange(choice.value)}
        >
          {choice.label}
        </Button>
      ))}
    </div>
  );
}
