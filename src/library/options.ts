import { parseSize, parseValues, type Declarations, type Size } from "../engine/declaration.ts";
import { InputError } from "../engine/errors.ts";
import { ENGINE_OPTIONS, VARIANTS, type EngineOptions, type Variant } from "../engine/options.ts";

/** Whatever is left out is chosen from the warm-up, without labels. docs/options.md explains each. */
export interface Options extends Partial<EngineOptions> {
  method?: Variant;
  /** false takes the plain defaults in place of the automatic choices. */
  auto?: boolean;
  /** The samples are grey pictures of this size, such as "28x28", stored by rows. */
  image?: string;
  /** The row length of flat arrays. */
  features?: number;
}

const described = { group: "Library", label: "", help: "" };

const OPTIONS = {
  ...ENGINE_OPTIONS,
  method: { ...described, kind: "choice", default: "oensc-b", choices: VARIANTS },
  auto: { ...described, kind: "flag", default: true },
  image: { ...described, kind: "size", default: "none" },
  features: { ...described, kind: "number", default: 1, integer: true, min: 1, max: 1e7 },
} as const satisfies Declarations;

export interface Checked {
  variant: Variant;
  auto: boolean;
  image?: Size;
  features?: number;
  fixed: Partial<EngineOptions>;
}

export function checkOptions(options: Options): Checked {
  if (typeof options !== "object" || options === null)
    throw new InputError(`The options must be an object such as { clusters: 3 }, not ${String(options)}.`);
  const {
    method = OPTIONS.method.default,
    auto = true,
    image = "none",
    features,
    ...fixed
  } = parseValues(OPTIONS, options);
  const size = parseSize(image);
  return {
    variant: method,
    auto,
    image: size,
    features: features ?? (size && size.height * size.width),
    fixed,
  };
}
