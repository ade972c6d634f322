import { useRef, type ReactNode } from "react";
import { Button } from "../kit/Button.tsx";
import { pickedFiles } from "./dropped.ts";
import { openChosenFiles } from "./opening.ts";

interface Props {
  children?: ReactNode;
  accept?: string;
  /** Picks a folder, with all that is in it. */
  folder?: boolean;
  onFiles?(files: File[]): void;
}

export function OpenFileButton({
  children = "Open file…",
  accept,
  folder,
  onFiles = openChosenFiles,
}: Props) {
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button
        icon={folder ? undefined : "upload"}
        label={folder ? "Open folder…" : undefined}
        onClick={() => input.current?.click()}
      >
        {children}
      </Button>
      <input
        ref={input}
        {...(folder && { webkitdirectory: "" })}
        type="file"
        accept={accept}
        multiple
        hidden
        onChange={({ target }) => {
          onFiles(pickedFiles([...(target.files ?? [])]));
          // Lets the same file be chosen again.
          target.value = "";
        }}
      />
    </>
  );
}
