import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createServer, get } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import sirv from "sirv";
import { build } from "vite";
import { expect, test } from "./fixtures.ts";

// The package as a stranger gets it: packed, and installed into an empty folder.

let folder, cli;
const npm = (args, cwd) =>
  execFileSync("npm", args, { cwd, encoding: "utf8", shell: process.platform === "win32" });
const oensc = (...args) => spawnSync(process.execPath, [cli, ...args], { cwd: folder, encoding: "utf8" });

test.beforeAll(() => {
  test.setTimeout(240_000);
  folder = mkdtempSync(join(tmpdir(), "oensc-package-"));
  npm(["pack", "--ignore-scripts", "--silent", "--pack-destination", folder]);
  const [tarball] = readdirSync(folder);
  writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
  npm(["install", "--prefer-offline", "--no-audit", "--no-fund", `./${tarball}`], folder);
  cli = join(folder, "node_modules/oensc/dist/node/cli.js");
});

test.afterAll(() => rmSync(folder, { recursive: true, force: true }));

async function listening(handler, task) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  try {
    await task(`http://127.0.0.1:${server.address().port}`);
  } finally {
    server.close().closeAllConnections();
  }
}

test("npx oensc clusters the built-in digits, to the same labels on one to four threads", () => {
  const summary = JSON.parse(
    npm(
      [
        "exec",
        "--no",
        "--",
        "oensc",
        "cluster",
        "builtin:mnist-10k",
        "--json",
        "--threads",
        "2",
        "--out",
        "two.csv",
      ],
      folder,
    ),
  );
  expect(summary).toMatchObject({
    samples: 10000,
    features: 784,
    clusters: 10,
    method: "oensc-b",
    recipe: "best",
  });
  expect(Object.keys(summary)).toEqual(
    expect.arrayContaining(["updates", "seconds", "nmi", "purity", "ari"]),
  );
  expect(summary.acc).toBeGreaterThan(0.97);
  const two = readFileSync(join(folder, "two.csv"), "utf8");
  expect(two.trim().split("\n")).toHaveLength(10001);
  for (const threads of ["1", "3", "4"]) {
    expect(
      oensc("cluster", "builtin:mnist-10k", "--threads", threads, "--out", `${threads}.csv`).status,
    ).toBe(0);
    expect(readFileSync(join(folder, `${threads}.csv`), "utf8") === two, `${threads} threads`).toBe(true);
  }
});

test("a failure is one line on stderr and a non-zero status", () => {
  writeFileSync(join(folder, "data.csv"), "1,2\n3,4\n");
  for (const [args, cause] of [
    [["cluster", "missing.csv"], /no file "missing.csv"/],
    [["cluster", "builtin:subspaces", "--lambda1", "-1"], /--lambda1 must be a number from 0/],
    [["cluster", "builtin:subspaces", "--lambda"], /no option --lambda\./],
    [["cluster", "builtin:subspaces", "--atoms"], /--atoms needs a value/],
    [["cluster", "builtin:fashion"], /builtin:mnist-10k/],
    [["cluster", "data.csv", "--out", "./data.csv"], /would overwrite/],
    [["clutser"], /no command "clutser"/],
  ]) {
    const { status, stdout, stderr } = oensc(...args);
    expect([status, stdout, stderr.trim().split("\n").length]).toEqual([1, "", 1]);
    expect(stderr).toMatch(cause);
  }
});

test("oensc serves the app on loopback, and nothing outside its folder", async ({ page }) => {
  const server = spawn(process.execPath, [cli, "--port", "0"]);
  try {
    const [address] = /http:\/\/127\.0\.0\.1:\d+\//.exec(String(await once(server.stdout, "data")));
    await page.goto(address);
    await expect(page.getByRole("slider", { name: "λ1" })).toBeVisible();
    const { port } = new URL(address);
    for (const path of ["/../node/cli.js", "/%2e%2e/node/cli.js", "/..%2f..%2fpackage.json", "/%"]) {
      const [response] = await once(get({ host: "127.0.0.1", port, path }), "response");
      expect(response.resume().statusCode).toBe(404);
    }
    expect(oensc("--port", port).stderr).toMatch(/is in use/);
  } finally {
    server.kill();
  }
});

test("the built folder runs from a sub-path, and asks for nothing beyond it", async ({ page }) => {
  const files = sirv(join(folder, "node_modules/oensc/dist/app"));
  const host = (request, response) =>
    files(
      Object.assign(request, { url: request.url.startsWith("/a/b/") ? request.url.slice(4) : "/outside" }),
      response,
    );
  await listening(host, async (origin) => {
    const requests = [];
    page.context().on("request", (request) => requests.push(request.url()));
    await page.goto(`${origin}/a/b/`);
    await expect(page.locator(".js-plotly-plot .scatterlayer path.js-line").first()).toBeAttached();
    expect(requests.filter((url) => !url.startsWith(`${origin}/a/b/`) || url.includes("/data/"))).toEqual([]);
    await expect(page.locator("meta[http-equiv=Content-Security-Policy]")).toHaveAttribute(
      "content",
      /^default-src 'none'/,
    );
  });
});

test("the library page's examples run", () => {
  const examples = [...readFileSync("docs/library.md", "utf8").matchAll(/```js\n(.*?)```/gs)];
  expect(examples.length).toBeGreaterThan(3);
  for (const [, example] of examples) {
    writeFileSync(join(folder, "example.js"), example);
    const { status, stderr } = spawnSync(process.execPath, ["example.js"], { cwd: folder, encoding: "utf8" });
    expect([status, stderr]).toEqual([0, ""]);
  }
});

test("the library is typed", () => {
  const check = (clusters) => {
    writeFileSync(
      join(folder, "typed.ts"),
      `import { OENSC } from "oensc";\nexport const labels: Int32Array = new OENSC({ clusters: ${clusters} }).fit([[1]]).labels;`,
    );
    const tsc = join(process.cwd(), "node_modules/typescript/bin/tsc");
    return spawnSync(process.execPath, [tsc, "--strict", "--noEmit", "--module", "nodenext", "typed.ts"], {
      cwd: folder,
      encoding: "utf8",
    }).stdout;
  };
  expect(check('"auto"')).toBe("");
  expect(check('"many"')).toMatch(/"many"/);
});

test("a Vite app gets the library without UI code, and the same labels as Node", async ({ page }) => {
  const root = join(folder, "site");
  const program = `import { OENSC } from "oensc";
    const samples = Array.from({ length: 400 }, (_, i) => [1, 2, 3, 4, 5].map((j) => ((i * i * j + 7 * j) % 23) - 11));
    const model = new OENSC({ clusters: 4 }).fit(samples);
    console.log(model.labels.join("") + model.atoms[0].join());`;
  mkdirSync(root);
  writeFileSync(join(root, "main.js"), program);
  writeFileSync(
    join(root, "index.html"),
    '<link rel="icon" href="data:,"><script type="module" src="./main.js"></script>',
  );
  const { output } = await build({ root, configFile: false, logLevel: "error" });
  const modules = output.flatMap((chunk) => chunk.moduleIds ?? []);
  expect(modules.filter((id) => /node_modules[\\/](?!oensc|ml-|is-any-array)/.test(id))).toEqual([]);
  await listening(sirv(join(root, "dist")), async (origin) => {
    const [message] = await Promise.all([page.waitForEvent("console"), page.goto(origin)]);
    expect(message.text()).toBe(
      execFileSync(process.execPath, ["main.js"], { cwd: root, encoding: "utf8" }).trim(),
    );
  });
});
