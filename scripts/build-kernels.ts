// Compiles the AssemblyScript kernels, with and without fused multiply-add, into one importable module.
import { mkdirSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

async function compile(features: string): Promise<string> {
  let binary: Uint8Array = new Uint8Array();
  const flags = `-O3 --noAssert --runtime stub --use abort= --enable ${features} --outFile kernels.wasm`;
  const { error, stderr } = await asc.main(["src/linalg/assembly/index.ts", ...flags.split(" ")], {
    writeFile(_name, contents) {
      if (typeof contents !== "string") binary = contents;
    },
  });
  if (error) throw new Error(`The kernels did not compile:\n${stderr.toString()}`);
  return Buffer.from(binary).toString("base64");
}

mkdirSync("src/linalg/generated", { recursive: true });
writeFileSync(
  "src/linalg/generated/binaries.ts",
  `export const PLAIN: string = "${await compile("simd")}";\n` +
    `export const FUSED: string = "${await compile("simd,relaxed-simd")}";\n`,
);
