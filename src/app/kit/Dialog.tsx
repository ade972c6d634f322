import { useEffect, useId, useRef, type ReactNode } from "react";
import { Button } from "./Button.tsx";

interface Props {
  title: string;
  onClose(): void;
  children: ReactNode;
  /** Buttons for the foot. */
  actions?: ReactNode;
  wide?: boolean;
}

/** A modal dialog, open for as long as it is rendered. */
export function Dialog({ title, onClose, children, actions, wide }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  useEffect(() => {
    const opener = document.activeElement;
    dialog.current?.showModal();
    return () => {
      if (opener instanceof HTMLElement) opener.focus();
    };
  }, []);
  return (
    <dialog ref={dialog} className={wide ? "dialog wide" : "dialog"} aria-labelledby={id} onClose={onClose}>
      <div className="dialog-head">
        <h2 id={id}>{title}</h2>
        <Button variant="quiet" icon="close" label="Close" onClick={onClose} />
      </div>
      <div className="dialog-body">{children}</div>
      {actions && <div className="dialog-foot">{actions}</div>}
    </dialog>
  );
}
