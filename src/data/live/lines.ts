import { parseJson } from "../readers/json.ts";

const OPENS_JSON = /^\s*[[{]/;
const LIST_OF_ROWS = /^\s*\[\s*[[{\]]/;

/** The rows in a message, a line each. It may hold lines of CSV or JSON, one JSON value over many lines, or a JSON list of rows. */
export function linesOf(message: string): string[] {
  const lines = message.split(/\r\n?|\n/).filter((line) => line.trim() !== "");
  const whole = lines.length > 1 && OPENS_JSON.test(message) && parseJson(message) !== undefined;
  return (whole ? [lines.join(" ")] : lines).flatMap((line) => {
    const rows = LIST_OF_ROWS.test(line) ? parseJson(line) : undefined;
    return Array.isArray(rows) ? rows.map((row) => JSON.stringify(row)) : line;
  });
}
