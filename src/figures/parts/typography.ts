/** A stretch of text on one baseline. */
export interface TextRun {
  text: string;
  /** Its size, as a share of the line's. */
  size: number;
  /** How far its baseline lies below the line's, as a share of the line's size. */
  drop: number;
}

const SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻";
const ON_THE_LINE = "0123456789−";
const SCRIPTS = /((?<=[λℓ])[012](?!\d))|([⁰¹²³⁴-⁹⁻]+)/;
const SCRIPT_SIZE = 0.75;

/** Sets λ1 and ℓ0 with real subscripts, and powers with real superscripts, which few fonts have as characters. */
export function textRuns(text: string): TextRun[] {
  // Splitting on two groups gives plain text, a subscript and a superscript in turn.
  return text.split(SCRIPTS).flatMap((part, i): TextRun[] => {
    if (!part) return [];
    if (i % 3 === 0) return [{ text: part, size: 1, drop: 0 }];
    if (i % 3 === 1) return [{ text: part, size: SCRIPT_SIZE, drop: 0.22 }];
    return [{ text: translate(part, SUPERSCRIPTS, ON_THE_LINE), size: SCRIPT_SIZE, drop: -0.36 }];
  });
}

/** "5e-4" as "5×10⁻⁴", and "1e-5" as "10⁻⁵". Any other number only gets a true minus sign. */
export function typesetNumber(number: string): string {
  const [, sign, digits, power] = /^([-−]?)([\d.]+)e\+?(-?\d+)$/.exec(number) ?? [];
  if (power === undefined) return number.replace(/^-/, "−");
  const raised = translate(power.replace("-", "−"), ON_THE_LINE, SUPERSCRIPTS);
  return `${sign && "−"}${digits === "1" ? "" : `${digits}×`}10${raised}`;
}

function translate(text: string, from: string, to: string): string {
  return Array.from(text, (letter) => to[from.indexOf(letter)]).join("");
}
