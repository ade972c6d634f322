import type { ReactNode } from "react";
import { Button } from "./Button.tsx";

export type Tone = "info" | "warning" | "error";

interface Props {
  tone?: Tone;
  children: ReactNode;
  action?: ReactNode;
  onDismiss?(): void;
}

export function Message({ tone = "info", children, action, onDismiss }: Props) {
  return (
    <div className={`message ${tone}`} role={tone === "error" ? "alert" : "status"}>
      <div className="message-text">{children}</div>
      {action}
      {onDismiss && <Button variant="quiet" icon="close" label="Dismiss" onClick={onDismiss} />}
    </div>
  );
}

export function messageOf(problem: unknown): string {
  return problem instanceof Error ? problem.message : String(problem);
}
