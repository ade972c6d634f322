// A copy of linked objects as plain data, and back. It takes every field that it finds, and refuses what it cannot
// take, so no state is ever left out by oversight.

const ARRAYS = {
  Float32Array,
  Float64Array,
  Int32Array,
  Uint32Array,
  Int16Array,
  Uint16Array,
  Int8Array,
  Uint8Array,
};
type ArrayType = keyof typeof ARRAYS;
type Numbers = InstanceType<(typeof ARRAYS)[ArrayType]>;

/** An object that is reached twice is copied once, and then named by its `same` path. */
type Node =
  | null
  | boolean
  | number
  | string
  | Node[]
  | { special: string }
  | { same: string }
  | { numbers: ArrayType; length: number }
  | { map: Node }
  | { set: Node }
  | { of?: string; fields: Record<string, Node> };

export interface Graph {
  root: Node;
  /** The bytes of each typed array, by its path, in pages that are never changed. Zeros at the end are left out. */
  pages: Record<string, Uint8Array[]>;
}

/** The classes whose instances may be copied, by their stored names, with the fields that are no part of their state. */
export type Classes = Record<string, { type: { prototype: object }; without?: readonly string[] }>;

const PAGE_BYTES = 2048;

/** Pages that have not changed since an `earlier` copy are shared with it. */
export function copyGraph(root: object, classes: Classes, earlier?: Graph): Graph {
  const paths = new Map<object, string>();
  const pages: Graph["pages"] = {};
  function copy(value: unknown, path: string): Node {
    if (value === null || typeof value === "boolean" || typeof value === "string") return value;
    // JSON has none of these.
    if (value === undefined || Object.is(value, -0))
      return { special: value === undefined ? "undefined" : "-0" };
    if (typeof value === "number") return Number.isFinite(value) ? value : { special: String(value) };
    if (typeof value !== "object") throw refusal(path, `a ${typeof value}`);
    const same = paths.get(value);
    if (same !== undefined) return { same };
    paths.set(value, path);
    if (Array.isArray(value))
      return Array.from(value, (part, i) =>
        Number.isInteger(part) && part > 0 ? part : copy(part, `${path}.${i}`),
      );
    if (value instanceof Map) return { map: copy([...value], `${path}.entries`) };
    if (value instanceof Set) return { set: copy([...value], `${path}.entries`) };
    const numbers = (Object.keys(ARRAYS) as ArrayType[]).find((type) => value instanceof ARRAYS[type]);
    if (numbers) {
      pages[path] = toPages(bytesOf(value as Numbers), earlier?.pages[path]);
      return { numbers, length: (value as Numbers).length };
    }
    const prototype: unknown = Object.getPrototypeOf(value);
    const [of, known] = Object.entries(classes).find(([, { type }]) => type.prototype === prototype) ?? [];
    if (!known && prototype !== Object.prototype) throw refusal(path, `a ${value.constructor.name}`);
    const kept = Object.entries(value).filter(([name]) => !known?.without?.includes(name));
    const fields = Object.fromEntries(kept.map(([name, part]) => [name, copy(part, `${path}.${name}`)]));
    return of ? { of, fields } : { fields };
  }
  return { root: copy(root, ""), pages };
}

/** New objects that share nothing with the graph. The fields that were left out are missing. */
export function restoreGraph({ root, pages }: Graph, classes: Classes): unknown {
  const made = new Map<string, object>();
  function restore(node: Node, path: string): unknown {
    if (typeof node !== "object" || node === null) return node;
    const named = <T extends object>(value: T) => (made.set(path, value), value);
    if (Array.isArray(node)) {
      const list = named<unknown[]>([]);
      for (const part of node)
        list.push(typeof part === "number" ? part : restore(part, `${path}.${list.length}`));
      return list;
    }
    if ("special" in node) return node.special === "undefined" ? undefined : Number(node.special);
    if ("same" in node) return made.get(node.same);
    if ("map" in node) return named(new Map(restore(node.map, `${path}.entries`) as [unknown, unknown][]));
    if ("set" in node) return named(new Set(restore(node.set, `${path}.entries`) as unknown[]));
    if ("numbers" in node) {
      const numbers = named(new ARRAYS[node.numbers](node.length));
      const bytes = bytesOf(numbers);
      pages[path].reduce((at, page) => (bytes.set(page, at), at + page.length), 0);
      return numbers;
    }
    const object = named<Record<string, unknown>>(
      node.of ? Object.create(classes[node.of].type.prototype) : {},
    );
    for (const [name, part] of Object.entries(node.fields)) object[name] = restore(part, `${path}.${name}`);
    return object;
  }
  return restore(root, "");
}

function refusal(path: string, what: string): TypeError {
  return new TypeError(
    `A checkpoint cannot hold ${what}, at "${path}". List it in run/checkpoint/checkpoint.ts.`,
  );
}

function bytesOf({ buffer, byteOffset, byteLength }: Numbers): Uint8Array {
  return new Uint8Array(buffer, byteOffset, byteLength);
}

function toPages(bytes: Uint8Array, earlier: Uint8Array[] = []): Uint8Array[] {
  const whole = bytes.byteOffset % 4 === 0 && bytes.length % 4 === 0;
  const words = whole ? new Int32Array(bytes.buffer, bytes.byteOffset, bytes.length / 4) : undefined;
  let end = words?.length ?? 0;
  while (words && end > 0 && words[end - 1] === 0) end--;
  const length = words ? 4 * end : bytes.length;
  return Array.from({ length: Math.ceil(length / PAGE_BYTES) }, (_, i) => {
    const [from, to] = [i * PAGE_BYTES, Math.min(length, (i + 1) * PAGE_BYTES)];
    const unchanged = words && earlier[i]?.length === to - from && matches(earlier[i], words, from / 4);
    return unchanged ? earlier[i] : bytes.slice(from, to);
  });
}

function matches(page: Uint8Array, words: Int32Array, from: number): boolean {
  const old = new Int32Array(page.buffer, page.byteOffset, page.length / 4);
  for (let i = 0; i < old.length; i++) if (old[i] !== words[from + i]) return false;
  return true;
}
