import { flagName } from "../src/cli/arguments.ts";
import { describeRange } from "../src/engine/declaration.ts";
import { SETTINGS } from "../src/run/settings.ts";

const OPENING = `# Options

<!-- Made from the declarations in the source by "npm run docs"; do not edit. -->

Each option has one name in a link and in the library (\`deltaQuantile\`), and a flag made from it
(\`--delta-quantile\`). Those that are on or off are \`--center\` and \`--no-center\`. What you set overrides the recipe,
and the recipe overrides the defaults below. Where the data has true labels, \`clusters\` defaults to their number.
`;

/** The text of docs/options.md. */
export function optionsPage(): string {
  const groups: Record<string, string[]> = {};
  for (const [name, declaration] of Object.entries(SETTINGS)) {
    const cells = [
      `\`${flagName(name)}\``,
      declaration.label,
      describeRange(declaration),
      String(declaration.default),
      declaration.help,
    ];
    (groups[declaration.group] ??= []).push(
      `| ${cells.map((cell) => cell.replaceAll("|", "\\|")).join(" | ")} |\n`,
    );
  }
  const head = "| flag | in the app | values | default | what it does |\n|---|---|---|---|---|\n";
  return (
    OPENING +
    Object.entries(groups)
      .map(([group, rows]) => `\n## ${group}\n\n${head}${rows.join("")}`)
      .join("")
  );
}
