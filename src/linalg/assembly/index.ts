// AssemblyScript, compiled by scripts/build-kernels.js. The kernels allocate nothing: the caller lays out memory.
// Strides count floats, and a padded stride is a multiple of 8 whose spare columns hold zeros.
export { admm } from "./admm";
export { deskew } from "./deskew";
export { findValues, loadLower, reduceRows, replayReflections, replayRotations } from "./eigen";
export { gradientHistograms } from "./gradients";
export { keepLargest, sparseStep } from "./graphs";
export { cutPatches, patchResponses } from "./patches";
export { mirrorLower, pack, repitch, transpose } from "./pack";
export { product } from "./product";
export { bandRows, quantizeColumns, quantizeEach, quantizeRows, quantizedProduct } from "./quantized";
export {
  addColumns,
  combineRows,
  groupSquares,
  inverseDistances,
  largestColumns,
  linkWeights,
  nearestColumns,
  normalizeRows,
  rowDots,
  standardiseRows,
} from "./rows";
export { trialGaps } from "./seeding";
export { countNonZeros, listNonZeros, sparseProduct, widen } from "./sparse";

export function heapBase(): usize {
  return __heap_base;
}
