import { useId, useRef, type ReactNode } from "react";
import { Button } from "./Button.tsx";
import { useEnlarged } from "./use-enlarged.ts";

interface Props {
  title: string;
  id?: string;
  className: string;
  /** What stands beside the title. */
  tools?: ReactNode;
  children: ReactNode;
}

/** A titled card, which can be enlarged to the window. */
export function Card({ title, id, className, tools, children }: Props) {
  const titleId = useId();
  const card = useRef<HTMLElement>(null);
  const [enlarged, toggle] = useEnlarged(card);
  return (
    <section
      ref={card}
      id={id}
      className={`card ${className}${enlarged ? " enlarged" : ""}`}
      aria-labelledby={titleId}
    >
      <div className="card-top">
        <div className="card-head">
          <h2 id={titleId}>{title}</h2>
          {tools}
        </div>
        <Button
          variant={enlarged ? "plain" : "quiet"}
          className="enlarge"
          icon={enlarged ? "shrink" : "enlarge"}
          label={enlarged ? "Back to the page" : "Enlarge"}
          aria-describedby={titleId}
          onClick={toggle}
        />
      </div>
      {children}
    </section>
  );
}
