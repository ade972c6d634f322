import { Message } from "../kit/Message.tsx";

const WARNING = "Warning: ";

/** How a file was read: the warnings first, then the guesses. */
export function ReadingNotes({ notes }: { notes: readonly string[] }) {
  const warnings = notes.filter((note) => note.startsWith(WARNING));
  return (
    <>
      {warnings.map((note) => (
        <Message key={note} tone="warning">
          {note}
        </Message>
      ))}
      <ul className="preview-notes" aria-label="How the file was read">
        {notes
          .filter((note) => !warnings.includes(note))
          .map((note) => (
            <li key={note}>{note}</li>
          ))}
      </ul>
    </>
  );
}
