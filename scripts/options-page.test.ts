import { expect, test } from "vitest";
import { optionsPage } from "./options-page.ts";

test('docs/options.md is up to date; "npm run docs" writes it', async () => {
  await expect(optionsPage()).toMatchFileSnapshot("../docs/options.md");
});
