import { bytes, madd } from "./simd";

function at(vector: usize, i: i32): f64 {
  return load<f64>(vector + ((<usize>i) << 3));
}

function put(vector: usize, i: i32, value: f64): void {
  store<f64>(vector + ((<usize>i) << 3), value);
}

function rowOf(a: usize, n: i32, i: i32): usize {
  return a + ((<usize>(i * n)) << 3);
}

// The stages of a symmetric eigendecomposition, which the caller may spread over many calls. Householder reflections
// and QL rotations run in float64 and are recorded, then replayed backward on only the wanted vectors.
// `a` holds n + 5 rows of n doubles: the matrix, then these.
const DIAGONAL = 0;
const BESIDE = 1;
const NORMS = 2;
const SPARE = 3;
const UNUSED = 4;

export function loadLower(source: usize, n: i32, a: usize): void {
  for (let i = 0; i < n; i++)
    for (let j = 0; j <= i; j++) put(a, i * n + j, load<f32>(source + bytes(i * n + j)));
}

/** Brings rows `from` − 1 down to `to` into tridiagonal form. Row i is left holding its reflection, I − vvᵀ/norms[i]. */
export function reduceRows(a: usize, n: i32, from: i32, to: i32): void {
  for (let i = from - 1; i >= max(to, 1); i--)
    reduceRow(
      a,
      n,
      i,
      rowOf(a, n, n + DIAGONAL),
      rowOf(a, n, n + BESIDE),
      rowOf(a, n, n + NORMS),
      rowOf(a, n, n + SPARE),
    );
}

/**
 * Gives all eigenvalues, largest first, and starts the first k vectors, the columns of an n × stride matrix of zeros.
 * Returns the end of the record of rotations, or 0 if they do not converge before `limit`.
 */
export function findValues(
  a: usize,
  n: i32,
  k: i32,
  stride: i32,
  values: usize,
  vectors: usize,
  record: usize,
  limit: usize,
): usize {
  const d = rowOf(a, n, n + DIAGONAL);
  const e = rowOf(a, n, n + BESIDE);
  put(d, 0, at(a, 0));
  put(e, n - 1, 0);
  const end = diagonalize(d, e, n, record, limit);
  for (let rank = 0; end !== 0 && rank < n; rank++) {
    let top = 0;
    for (let i = 1, largest = at(d, 0); i < n; i++) {
      if (!(at(d, i) > largest)) continue;
      largest = at(d, i);
      top = i;
    }
    put(values, rank, at(d, top));
    put(d, top, -Infinity);
    if (rank < k) store<f32>(vectors + bytes(top * stride + rank), 1);
  }
  return end;
}

/** Replays the record backward, from address `from` down to `to`. */
export function replayRotations(from: usize, to: usize, vectors: usize, stride: i32): void {
  for (let entry = from - 12; entry >= to; entry -= 12) rotate(entry, vectors, bytes(stride));
}

export function replayReflections(a: usize, n: i32, from: i32, to: i32, vectors: usize, stride: i32): void {
  for (let i = from; i < to; i++) {
    const norm = at(rowOf(a, n, n + NORMS), i);
    if (norm > 0) reflect(rowOf(a, n, i), i, norm, vectors, bytes(stride), rowOf(a, n, n + SPARE));
  }
}

function reduceRow(a: usize, n: i32, i: i32, d: usize, e: usize, norms: usize, p: usize): void {
  const v = rowOf(a, n, i);
  let square: f64 = 0;
  for (let j = 0; j < i; j++) square += at(v, j) * at(v, j);
  const last = at(v, i - 1);
  const length = -copysign(sqrt(square), last);
  const norm = square > 1e-200 ? square - last * length : 0;
  put(d, i, at(v, i));
  put(e, i - 1, length);
  put(norms, i, norm);
  if (norm === 0) return;
  put(v, i - 1, last - length);
  for (let r = 0; r < i; r += 2) accumulate(rowOf(a, n, r), rowOf(a, n, r + 1), r, r + 1 < i, v, p);
  let along: f64 = 0;
  for (let j = 0; j < i; j++) along += at(p, j) * at(v, j);
  along /= 2 * norm;
  for (let j = 0; j < i; j++) put(p, j, (at(p, j) - along * at(v, j)) / norm);
  // An odd row out is paired with an unused one, as the next row is v itself.
  for (let r = 0; r < i; r += 2)
    subtractPair(rowOf(a, n, r), r + 1 < i ? rowOf(a, n, r + 1) : rowOf(a, n, n + UNUSED), r, v, p);
}

/** The part in p = Av of row r and, if `both`, of the next, for A stored as its lower triangle. r is even. */
function accumulate(row: usize, next: usize, r: i32, both: bool, v: usize, p: usize): void {
  const vr = f64x2.splat(at(v, r)),
    vs = f64x2.splat(both ? at(v, r + 1) : 0);
  let even = f64x2.splat(0),
    odd = even,
    nextEven = even,
    nextOdd = even;
  for (let j: usize = 0, end = (<usize>(r & ~3)) << 3; j < end; j += 32) {
    let upper = v128.load(row + j),
      lower = v128.load(next + j),
      vj = v128.load(v + j);
    even = plus(even, upper, vj);
    nextEven = plus(nextEven, lower, vj);
    v128.store(p + j, plus(plus(v128.load(p + j), upper, vr), lower, vs));
    upper = v128.load(row + j, 16);
    lower = v128.load(next + j, 16);
    vj = v128.load(v + j, 16);
    odd = plus(odd, upper, vj);
    nextOdd = plus(nextOdd, lower, vj);
    v128.store(p + j, plus(plus(v128.load(p + j, 16), upper, vr), lower, vs), 16);
  }
  finishRow(row, r, f64x2.add(even, odd), v, p);
  if (both) finishRow(next, r + 1, f64x2.add(nextEven, nextOdd), v, p);
}

function plus(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

/** Adds the entries that do not fill a group of four. */
function finishRow(row: usize, r: i32, sums: v128, v: usize, p: usize): void {
  let sum = f64x2.extract_lane(sums, 0) + f64x2.extract_lane(sums, 1) + at(row, r) * at(v, r);
  for (let j = r & ~3; j < r; j++) {
    sum += at(row, j) * at(v, j);
    put(p, j, at(p, j) + at(row, j) * at(v, r));
  }
  put(p, r, sum);
}

/** Rows r and r + 1 of A −= vpᵀ + pvᵀ. r is even, so its row spills one entry into the unused upper triangle. */
function subtractPair(row: usize, next: usize, r: i32, v: usize, p: usize): void {
  const vr = f64x2.splat(at(v, r)),
    pr = f64x2.splat(at(p, r)),
    vs = f64x2.splat(at(v, r + 1)),
    ps = f64x2.splat(at(p, r + 1));
  for (let j: usize = 0, end = (<usize>r) << 3; j <= end; j += 16) {
    const pj = v128.load(p + j),
      vj = v128.load(v + j);
    v128.store(row + j, f64x2.sub(v128.load(row + j), plus(f64x2.mul(vr, pj), pr, vj)));
    v128.store(next + j, f64x2.sub(v128.load(next + j), plus(f64x2.mul(vs, pj), ps, vj)));
  }
}

/** QL with Wilkinson's implicit shift. Records each rotation as (row, cosine, sine); returns the record's end. */
function diagonalize(d: usize, e: usize, n: i32, record: usize, limit: usize): usize {
  let size: f64 = 0;
  for (let i = 0; i < n; i++) size = max(size, abs(at(d, i)) + abs(at(e, i)));
  const negligible = size * 1e-9;
  for (let top = 0; top < n;) {
    let bottom = top;
    while (bottom < n - 1 && abs(at(e, bottom)) > negligible) bottom++;
    if (bottom === top) {
      top++;
      continue;
    }
    if (record + 12 * <usize>n > limit) return 0;
    const half = (at(d, top + 1) - at(d, top)) / (2 * at(e, top));
    let chase = at(d, bottom) - at(d, top) + at(e, top) / (half + copysign(sqrt(half * half + 1), half));
    let sine: f64 = 1,
      cosine: f64 = 1,
      carried: f64 = 0;
    for (let i = bottom - 1; i >= top; i--, record += 12) {
      const bulge = sine * at(e, i);
      const kept = cosine * at(e, i);
      const radius = sqrt(bulge * bulge + chase * chase);
      put(e, i + 1, radius);
      sine = radius > 0 ? bulge / radius : 0;
      cosine = radius > 0 ? chase / radius : 1;
      const below = at(d, i + 1) - carried;
      const mixed = (at(d, i) - below) * sine + 2 * cosine * kept;
      carried = sine * mixed;
      put(d, i + 1, below + carried);
      chase = cosine * mixed - kept;
      store<i32>(record, i);
      store<f32>(record, <f32>cosine, 4);
      store<f32>(record, <f32>sine, 8);
    }
    put(d, top, at(d, top) - carried);
    put(e, top, chase);
    put(e, bottom, 0);
  }
  return isFinite(size) ? record : 0;
}

function rotate(entry: usize, vectors: usize, line: usize): void {
  const cosine = v128.load32_splat(entry, 4);
  const sine = v128.load32_splat(entry, 8);
  for (let j = vectors + line * load<i32>(entry), end = j + line; j < end; j += 16) {
    const upper = v128.load(j);
    const lower = v128.load(j + line);
    v128.store(j, madd(cosine, upper, f32x4.mul(sine, lower)));
    v128.store(j + line, f32x4.sub(f32x4.mul(cosine, lower), f32x4.mul(sine, upper)));
  }
}

function reflect(v: usize, length: i32, norm: f64, vectors: usize, line: usize, unit: usize): void {
  const scale = 1 / sqrt(norm);
  for (let i = 0; i < length; i++) store<f32>(unit + bytes(i), <f32>(at(v, i) * scale));
  for (let column = vectors; column < vectors + line; column += 32) {
    let left = f32x4.splat(0),
      right = left;
    for (let i = 0, j = column; i < length; i++, j += line) {
      const vi = v128.load32_splat(unit + bytes(i));
      left = madd(vi, v128.load(j), left);
      right = madd(vi, v128.load(j, 16), right);
    }
    left = f32x4.neg(left);
    right = f32x4.neg(right);
    for (let i = 0, j = column; i < length; i++, j += line) {
      const vi = v128.load32_splat(unit + bytes(i));
      v128.store(j, madd(vi, left, v128.load(j)));
      v128.store(j, madd(vi, right, v128.load(j, 16)), 16);
    }
  }
}
