import { useRef, type ReactNode } from "react";
import { Button } from "../kit/Button.tsx";
import { openChosenFiles } from "./opening.ts";

interface Props {
  children?: ReactNode;
  accept?: string;
  onFiles?(files: File[]): void;
}

export function OpenFileButton({ children = "Open file…", accept, onFiles = openChosenFiles }: Props) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button icon="upload" onClick={() => input.current?.click()}>
        {children}
      </Button>
      <input
        ref={input}
        type="file"
        accept={accept}
        multiple
        hidden
        onChange={({ target }) => {
          onFiles([...(target.files ?? [])]);
          // Lets the same file be chosen again.
          target.value = "";
        }}
      />
    </>
  );
}
