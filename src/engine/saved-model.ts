import { zeros, type Matrix } from "../linalg/matrix.ts";
import type { Work } from "../linalg/work.ts";
import { factor, makeCoder, type Coder } from "./coder.ts";
import { InputError } from "./errors.ts";
import type { FeatureMap } from "./features.ts";
import type { GraphRule, Rule } from "./labeller.ts";
import { assign, type Model } from "./passes.ts";

// Users keep saved models, so the types that `Stored` reaches are a file format: add optional fields to them, or
// raise the version and migrate. fixtures/ holds a model of each version.

const VERSION = 1;
const ARRAYS = { float32: Float32Array, float64: Float64Array, int32: Int32Array };

/** A coder is stored without the factors that follow from these. */
type StoredCoder = Pick<Coder, "atoms" | "lambda1" | "lambda2" | "sigma">;

interface Stored {
  version: number;
  features: FeatureMap;
  coder: StoredCoder;
  rule: Exclude<Rule, GraphRule> | (Omit<GraphRule, "coder"> & { coder: StoredCoder });
  numbers: Int32Array;
}

/** A model as JSON text. Typed arrays are little-endian bytes in base64. */
export function saveModel({ features, coder, labeller: { rule, numbers } }: Model): string {
  const slim = ({ atoms, lambda1, lambda2, sigma }: Coder): StoredCoder => ({
    atoms,
    lambda1,
    lambda2,
    sigma,
  });
  const stored: Stored = {
    version: VERSION,
    features,
    coder: slim(coder),
    rule: rule.kind === "graph" ? { ...rule, coder: slim(rule.coder) } : rule,
    numbers,
  };
  return JSON.stringify(stored, (_, value: unknown) => {
    const type = Object.entries(ARRAYS).find(([, kind]) => value instanceof kind)?.[0];
    return type && ArrayBuffer.isView(value) ? { type, base64: toBase64(value) } : value;
  });
}

export function* loadModel(text: string): Work<Model> {
  function* whole({ atoms, ...penalties }: StoredCoder): Work<Coder> {
    return makeCoder(yield* factor(atoms), penalties);
  }
  try {
    const { version, features, coder, rule, numbers } = JSON.parse(text, revive) as Stored;
    if (version > VERSION)
      throw new InputError(
        `This model is in format ${version}, from a later release. Update OENSC to open it.`,
      );
    const labeller = {
      rule: rule.kind === "graph" ? { ...rule, coder: yield* whole(rule.coder) } : rule,
      numbers,
    };
    const model = { features, coder: yield* whole(coder), labeller };
    // Labelling one sample proves that the parts fit together.
    yield* assign(zeros(1, features.describer.inputs), model);
    return model;
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError("The saved model is damaged or incomplete. Save it again.", { cause: error });
  }
}

function revive(_: string, value: unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if ("base64" in value && "type" in value) {
    const bytes = Uint8Array.from(atob(String(value.base64)), (character) => character.charCodeAt(0));
    return new ARRAYS[value.type as keyof typeof ARRAYS](bytes.buffer);
  }
  const { rows, cols, data } = value as Partial<Matrix>;
  if (data && data.length !== Number(rows) * Number(cols)) throw new RangeError("A matrix is cut short.");
  return value;
}

function toBase64({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
  const bytes = new Uint8Array(buffer, byteOffset, byteLength);
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192)
    text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(text);
}
