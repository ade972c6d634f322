import { InputError } from "../engine/errors.ts";

/**
 * The text of a stream's warm-up, from which its columns were understood. Read again after a restart, it gives the
 * later rows the same columns, categories and means.
 */
export interface Opening {
  text: string;
  /** Whether the warm-up has been handed out. */
  complete: boolean;
}

/** So many lines in common with the opening suggest that a stream has started over. */
const MATCHING_LINES = 5;

/** What follows the opening in text that starts again from the stream's first line. */
export async function* afterOpening(pieces: AsyncIterable<string>, opening: string): AsyncGenerator<string> {
  let at = 0;
  for await (const piece of pieces) {
    const shared = piece.slice(0, opening.length - at);
    if (!opening.startsWith(shared, at))
      throw new InputError(
        "it does not start with the rows of the checkpoint. Leave out --replay to go on with new rows.",
      );
    at += shared.length;
    if (shared.length < piece.length) yield piece.slice(shared.length);
  }
}

/** Passes text on, and calls `warn` once if it starts as the opening did. */
export async function* warnIfRestarted(
  pieces: AsyncIterable<string>,
  opening: string,
  warn?: () => void,
): AsyncGenerator<string> {
  const firstLines = opening.split(/(?<=\n)/, MATCHING_LINES).join("");
  let start = "";
  for await (const piece of pieces) {
    if (start.length < firstLines.length && (start += piece).startsWith(firstLines)) warn?.();
    yield piece;
  }
}
