import { useEffect, useId, useLayoutEffect, useRef, useState } from "react";

const MARGIN = 8;

/** A term whose explanation appears on hover, on focus and on a tap. Escape puts it away. */
export function Explained({ help, children }: { help: string; children: string }) {
  const id = useId();
  const tip = useRef<HTMLSpanElement>(null);
  const [open, setOpen] = useState(false);
  useLayoutEffect(() => {
    if (!open || !tip.current) return;
    const { style } = tip.current;
    style.left = "0";
    style.left = `${Math.min(0, document.body.clientWidth - MARGIN - tip.current.getBoundingClientRect().right)}px`;
  }, [open]);
  useEffect(() => {
    if (!open) return;
    const onKeyDown = ({ key }: KeyboardEvent) => key === "Escape" && setOpen(false);
    addEventListener("keydown", onKeyDown);
    return () => removeEventListener("keydown", onKeyDown);
  }, [open]);
  return (
    <span className="explained" onMouseEnter={() => setOpen(true)} onMouseLeave={() => setOpen(false)}>
      <button
        type="button"
        aria-label={`${children}, explained`}
        aria-describedby={id}
        onClick={() => setOpen(true)}
        onFocus={() => setOpen(true)}
        onBlur={() => setOpen(false)}
      >
        {children}
      </button>
      <span ref={tip} id={id} role="tooltip" hidden={!open}>
        {help}
      </span>
    </span>
  );
}
