import { parseArgs } from "node:util";
import { parseValue, type Declarations, type Values } from "../engine/declaration.ts";
import { InputError } from "../engine/errors.ts";
import { SETTINGS } from "../run/settings.ts";

/** A flag that takes free text, named by `value` in the help, or none. */
export interface Flag {
  value?: string;
  help: string;
}

export interface Arguments<Table extends Declarations, Flags> {
  positionals: string[];
  /** The declared options that were given, checked. */
  values: Partial<Values<Table>>;
  /** The other flags that were given; one without a value reads "true". */
  flags: Partial<Record<keyof Flags, string>>;
}

/** `deltaQuantile` is `--delta-quantile`. */
export function flagName(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** Reads a command's arguments. Options that are on or off are given as `--name` and `--no-name`. */
export function parseArguments<Table extends Declarations, Flags extends Record<string, Flag>>(
  args: string[],
  table: Table,
  others: Flags,
): Arguments<Table, Flags> {
  const known = new Map<string, { option: string; implied?: string }>();
  for (const [option, { kind }] of Object.entries(table)) {
    known.set(flagName(option), { option, implied: kind === "flag" ? "true" : undefined });
    if (kind === "flag") known.set(flagName(`no-${option}`), { option, implied: "false" });
  }
  for (const [option, { value }] of Object.entries(others))
    known.set(flagName(option), { option, implied: value ? undefined : "true" });
  const options = Object.fromEntries(
    [...known].map(([flag, { implied }]) => [
      flag.slice(2),
      { type: implied ? "boolean" : "string" } as const,
    ]),
  );

  // Not strict, so that values may be negative and the messages are ours.
  const { tokens, positionals } = parseArgs({ args, options, strict: false, tokens: true });
  const values: Record<string, unknown> = {};
  const flags: Record<string, string> = {};
  for (const token of tokens) {
    if (token.kind !== "option") continue;
    const flag = known.get(token.rawName);
    if (!flag)
      throw new InputError(
        `There is no option ${token.rawName}. Run "oensc --help" to see each command's own.`,
      );
    const text = token.value ?? flag.implied;
    if (text === undefined || (text.startsWith("--") && !token.inlineValue))
      throw new InputError(`${token.rawName} needs a value.`);
    if (flag.option in others) flags[flag.option] = text;
    else values[flag.option] = parseValue(table[flag.option], text, token.rawName);
  }
  return { positionals, values, flags } as Arguments<Table, Flags>;
}

/** A flag's value from 1 to `max`. */
export function wholeNumber(text: string, flag: string, max: number): number {
  return Number(parseValue({ ...SETTINGS.seed, min: 1, max }, text, flag));
}
