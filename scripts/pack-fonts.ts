// Copies the fonts that PDF figures embed into public/data, with their licences.
import { copyFileSync, mkdirSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

mkdirSync("public/data", { recursive: true });
for (const [font, family] of Object.entries({ sans: "Arimo", serif: "Tinos" })) {
  const folder = dirname(
    createRequire(import.meta.url).resolve(`@expo-google-fonts/${family.toLowerCase()}/package.json`),
  );
  for (const [weight, face] of Object.entries({ normal: "400Regular", bold: "700Bold" }))
    copyFileSync(join(folder, face, `${family}_${face}.ttf`), `public/data/font-${font}-${weight}.ttf`);
  copyFileSync(join(folder, "LICENSE_FONT"), `public/data/font-${font}-licence.txt`);
}
