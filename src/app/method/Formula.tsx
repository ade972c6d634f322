import { useEffect, useRef } from "react";
import { nextTask } from "../../linalg/work.ts";
import "katex/dist/katex.css";

/** Formulas are typeset one to a task: all at once, they would hold up the page. */
let typesetting = import("katex");

interface Props {
  tex: string;
  /** Sets it at full size, to stand inside <Equation>. */
  display?: boolean;
}

export function Formula({ tex, display }: Props) {
  const holder = useRef<HTMLSpanElement>(null);
  useEffect(() => {
    typesetting = typesetting.then(async (katex) => {
      await nextTask();
      // `render` builds nodes, which the content security policy allows; markup with style attributes it does not.
      if (holder.current) katex.render(display ? `\\displaystyle ${tex}` : tex, holder.current);
      return katex;
    });
  }, [tex, display]);
  return <span ref={holder} className="formula" />;
}

/** An equation in parts, each with a few words beneath it. On a narrow screen it breaks between them. */
export function Equation({ parts }: { parts: readonly (readonly [tex: string, meaning?: string])[] }) {
  return (
    <div className="equation">
      {parts.map(([tex, meaning]) => (
        <div key={tex}>
          <Formula tex={tex} display />
          {meaning && <small>{meaning}</small>}
        </div>
      ))}
    </div>
  );
}
