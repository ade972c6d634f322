import { get } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { fileRoutes } from "./serve.ts";
import { servePrivately } from "./server.ts";

async function served() {
  const routes = fileRoutes({ files: [new File(["a,b\n1,2\n"], "mine.csv")], layout: { header: true } });
  const { server, address } = await servePrivately(routes, 0, ({ url }, response) =>
    response.end(`app ${url}`),
  );
  onTestFinished(() => void server.close());
  const { port, pathname } = new URL(address);
  const ask = (path, host = `127.0.0.1:${port}`) =>
    new Promise((resolve, reject) => {
      get({ host: "127.0.0.1", port, path, headers: { host }, agent: false }, async (response) =>
        resolve([response.statusCode, (await response.toArray()).join("")]),
      ).on("error", reject);
    });
  return { server, port, root: pathname, ask };
}

test("the named files are served on loopback, behind a path that differs every time", async () => {
  const [{ server, root, port, ask }, other] = [await served(), await served()];
  expect(server.address().address).toBe("127.0.0.1");
  expect(root).toMatch(/^\/private-[0-9a-f]{32}\/$/);
  expect(other.root).not.toBe(root);
  expect(await ask(`${root}served/list.json`)).toEqual([
    200,
    '{"names":["mine.csv"],"layout":{"header":true}}',
  ]);
  expect(await ask(`${root}served/0`, `localhost:${port}`)).toEqual([200, "a,b\n1,2\n"]);
  expect(await ask(`${root}served/1`)).toEqual([200, "app /served/1"]);
});

test("nothing is served without the path, or to a request for another host", async () => {
  const { root, port, ask } = await served();
  for (const path of ["/", "/served/0", `${root.slice(0, -2)}/served/0`])
    expect((await ask(path))[0]).toBe(404);
  for (const host of [`other.invalid:${port}`, "127.0.0.1", `127.0.0.1.invalid:${port}`])
    expect(await ask(`${root}served/0`, host)).toEqual([403, "Use the address that oensc printed."]);
});
