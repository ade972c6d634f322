// The last lines of `npm test`: the totals of both suites, and how to run what was skipped.
import { readFileSync } from "node:fs";
import { CATALOGUE } from "../src/data/catalogue.ts";

const report = (name: string): unknown => JSON.parse(readFileSync(`test-reports/${name}.json`, "utf8"));
const unit = report("unit") as Record<"numPassedTests" | "numFailedTests" | "numPendingTests", number>;
const { stats } = report("browser") as { stats: Record<"expected" | "unexpected" | "skipped", number> };
const skipped = unit.numPendingTests + stats.skipped;

if (skipped > 0 && !process.env.OENSC_DATA) {
  console.log(
    "\nThe skipped tests need public data sets, which are not ours to ship. Save them in one folder:",
  );
  for (const { folder, file, map, address, downloadLayout } of CATALOGUE) {
    for (const { name } of address && !downloadLayout ? [file, ...(map ? [map] : [])] : [])
      console.log(
        `  ${folder ? `${folder}/` : ""}${name}: ${name === file.name ? address : new URL(name, address).href}`,
      );
  }
  console.log("docs/data.md lists the others with their sources. Then run: OENSC_DATA=that/folder npm test");
} else if (skipped > 0) {
  console.log("\nThe skipped tests need a file that is not in OENSC_DATA, or Python with NumPy.");
}
const [passed, failed] = [unit.numPassedTests + stats.expected, unit.numFailedTests + stats.unexpected];
console.log(`${passed} passed, ${failed} failed, ${skipped} skipped`);
