// npm run bench [-- SECTION …]. Every ratio compares figures from the same run.
import { cpus } from "node:os";
import { accuracy } from "./accuracy.ts";
import { arrival } from "./arrival.ts";
import { auto } from "./auto.ts";
import { buildMeasurements } from "./hosts.ts";
import { scenes, tracks } from "./kinds.ts";
import { live } from "./live.ts";
import { map } from "./map.ts";
import { million } from "./million.ts";
import { outliers, outlierTime } from "./outliers.ts";
import { scale } from "./scale.ts";
import { sparse } from "./sparse.ts";
import { ccp, kernels, parity, peers, speed } from "./speed.ts";
import { suite } from "./suite.ts";

const SECTIONS: Record<string, () => Promise<void>> = {
  speed,
  peers,
  parity,
  kernels,
  ccp,
  tracks,
  scenes,
  scale,
  million,
  live,
  sparse,
  map,
  accuracy,
  auto,
  suite,
  arrival,
  outliers,
  "outlier-time": outlierTime,
};

const asked = process.argv.slice(2);
const unknown = asked.find((name) => !Object.hasOwn(SECTIONS, name));
if (unknown) {
  console.error(`There is no benchmark "${unknown}". Choose from ${Object.keys(SECTIONS).join(", ")}.`);
  process.exit(1);
}
console.log(`${cpus()[0].model}, ${cpus().length} cores, Node ${process.version}`);
await buildMeasurements();
for (const name of asked.length ? asked : Object.keys(SECTIONS)) await SECTIONS[name]();
