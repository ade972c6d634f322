import { InputError } from "./errors.ts";

interface Described {
  /** Short name beside a control, such as "λ1". */
  readonly label: string;
  /** One sentence. */
  readonly help: string;
  /** Heading it is listed under. */
  readonly group: string;
}

export interface NumberDeclaration extends Described {
  readonly kind: "number";
  readonly default: number | "auto";
  readonly min: number;
  readonly max: number;
  readonly integer?: true;
  /** "auto" is a valid value. */
  readonly auto?: true;
  readonly scale?: "log";
  /** A slider's ends, where they are narrower than min and max. A `min` of 0 is one more stop on a log slider. */
  readonly slider?: readonly [number, number];
}

export interface ChoiceDeclaration extends Described {
  readonly kind: "choice";
  readonly default: string;
  readonly choices: readonly string[];
}

export interface FlagDeclaration extends Described {
  readonly kind: "flag";
  readonly default: boolean;
}

/** A picture's size as "HxW", or "none". */
export interface SizeDeclaration extends Described {
  readonly kind: "size";
  readonly default: string;
}

/** All that is known of an option. Sliders, flags, links, validation and the docs are made from it. */
export type Declaration = NumberDeclaration | ChoiceDeclaration | FlagDeclaration | SizeDeclaration;
export type Declarations = Readonly<Record<string, Declaration>>;
export type Value = number | string | boolean;

type ValueOf<D> = D extends { kind: "number"; auto: true }
  ? number | "auto"
  : D extends { kind: "number" }
    ? number
    : D extends { choices: readonly (infer Choice)[] }
      ? Choice
      : D extends { kind: "flag" }
        ? boolean
        : string;

export type Values<T extends Declarations> = { -readonly [Name in keyof T]: ValueOf<T[Name]> };

export interface Size {
  height: number;
  width: number;
}

export function defaultsOf<T extends Declarations>(table: T): Values<T> {
  return Object.fromEntries(Object.entries(table).map(([name, entry]) => [name, entry.default])) as Values<T>;
}

/** Those of the values that a table declares. */
export function valuesIn<T extends Declarations>(table: T, values: Values<T>): Values<T> {
  return Object.fromEntries(Object.keys(table).map((name) => [name, values[name]])) as Values<T>;
}

export function parseSize(text: string): Size | undefined {
  const match = /^([1-9]\d{0,3})[x×]([1-9]\d{0,3})$/i.exec(text);
  return match ? { height: Number(match[1]), width: Number(match[2]) } : undefined;
}

/** What an option accepts, worded to follow "must be". */
export function describeRange(declaration: Declaration): string {
  switch (declaration.kind) {
    case "number": {
      const { integer, min, max, auto } = declaration;
      return `a ${integer ? "whole " : ""}number from ${min} to ${max}${auto ? ", or auto" : ""}`;
    }
    case "choice":
      return `one of ${declaration.choices.join(", ")}`;
    case "flag":
      return "true or false";
    case "size":
      return "a size such as 16x16, or none";
  }
}

/** Checks a value, given as itself or as text from a flag, link or field. `name` is what the error calls it. */
export function parseValue(declaration: Declaration, given: unknown, name: string): Value {
  const text = String(given).trim();
  const value = readValue(declaration, text);
  if (value !== undefined) return value;
  throw new InputError(
    `${name} must be ${describeRange(declaration)}, not ${JSON.stringify(text.slice(0, 40))}.`,
  );
}

function readValue(declaration: Declaration, text: string): Value | undefined {
  switch (declaration.kind) {
    case "number": {
      if (text === "auto") return declaration.auto && text;
      const value = text === "" ? NaN : Number(text);
      const whole = !declaration.integer || Number.isInteger(value);
      return whole && value >= declaration.min && value <= declaration.max ? value : undefined;
    }
    case "choice":
      return declaration.choices.includes(text) ? text : undefined;
    case "flag":
      return text === "true" || text === "false" ? text === "true" : undefined;
    case "size":
      return text === "none" || parseSize(text) ? text : undefined;
  }
}

/** Checks every given option against a table. Undefined values are left out. */
export function parseValues<T extends Declarations>(table: T, given: object): Partial<Values<T>> {
  const values: Record<string, Value> = {};
  for (const [name, value] of Object.entries(given)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(table, name)) {
      throw new InputError(`There is no option "${name}". The options are ${Object.keys(table).join(", ")}.`);
    }
    values[name] = parseValue(table[name], value, name);
  }
  return values as Partial<Values<T>>;
}
