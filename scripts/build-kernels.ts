// Compiles the AssemblyScript kernels into a module that Node, workers and the page can all import.
import { mkdirSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

// --debug keeps the functions' names for profilers; it costs no speed.
const FLAGS = "-O3 --debug --noAssert --runtime stub --use abort= --enable simd --outFile kernels.wasm";

const { error, stderr } = await asc.main(["src/linalg/assembly/index.ts", ...FLAGS.split(" ")], {
  writeFile(_name, contents) {
    mkdirSync("src/linalg/generated", { recursive: true });
    writeFileSync(
      "src/linalg/generated/binary.ts",
      `export const BINARY: string = "${Buffer.from(contents).toString("base64")}";\n`,
    );
  },
});
if (error) throw new Error(`The kernels did not compile:\n${stderr.toString()}`);
