// Compiles the AssemblyScript kernels into a module that Node, workers and the page can all import.
// Plain JavaScript, because a TypeScript loader would spend half a minute on the compiler's own bundle.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const SOURCES = "src/linalg/assembly";
const TARGET = "src/linalg/generated/binary.ts";
// --debug keeps the functions' names for profilers.
const FLAGS = "-O3 --debug --noAssert --runtime stub --use abort= --enable simd --outFile kernels.wasm";

const hash = createHash("sha256").update(FLAGS);
for (const name of readdirSync(SOURCES).sort()) hash.update(readFileSync(`${SOURCES}/${name}`));
const heading = `// Built from sources ${hash.digest("hex")}\n`;

if (!existsSync(TARGET) || !readFileSync(TARGET, "utf8").startsWith(heading)) {
  const { main } = await import("assemblyscript/asc");
  const { error, stderr } = await main([`${SOURCES}/index.ts`, ...FLAGS.split(" ")], {
    writeFile(_name, contents) {
      mkdirSync("src/linalg/generated", { recursive: true });
      writeFileSync(
        TARGET,
        `${heading}export const BINARY: string = "${Buffer.from(contents).toString("base64")}";\n`,
      );
    },
  });
  if (error) throw new Error(`The kernels did not compile:\n${stderr.toString()}`);
  // Node would otherwise go on optimising the compiler's WebAssembly before it exits.
  process.exit(0);
}
