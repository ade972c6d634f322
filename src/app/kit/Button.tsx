import type { ComponentProps } from "react";
import { Icon, type IconName } from "./Icon.tsx";

interface Props extends ComponentProps<"button"> {
  variant?: "primary" | "plain" | "quiet";
  icon?: IconName;
  /** Names a button that shows only an icon. */
  label?: string;
}

export function Button({ variant = "plain", icon, label, className = "", children, ...rest }: Props) {
  return (
    <button
      type="button"
      className={`button ${variant} ${className}`}
      aria-label={label}
      title={label}
      {...rest}
    >
      {icon && <Icon name={icon} />}
      {children}
    </button>
  );
}
