import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { CATALOGUE, EXCERPTS, type CatalogueEntry } from "./catalogue.ts";
import { download } from "./download.ts";
import { openFiles } from "./files.ts";
import { npy, open, valuesOf } from "./fixtures/helpers.ts";

const folder = process.env.OENSC_DATA;
const bytesOf = (id: string) =>
  readFileSync(
    join(folder ?? "", [...CATALOGUE, ...EXCERPTS].find((entry) => entry.id === id)?.file.name ?? ""),
  );

describe.skipIf(!folder)("the public sets", () => {
  it.each([
    ["usps", 9298, 256, 10, [16, 16]],
    ["usps-300", 300, 256, 5, [16, 16]],
    ["yale-b", 2414, 2016, 38, [48, 42]],
    ["ar", 1400, 2200, 100, [55, 40]],
    ["network", 25192, 41, 2, undefined],
    ["cifar-10", 20000, 256, 10, [16, 16]],
    ["coil-20", 1440, 1024, 20, [32, 32]],
    ["pendigits", 10992, 16, 10, undefined],
  ])("recognises %s under any name", async (id, samples, columns, classes, size) => {
    const dataset = await open(bytesOf(id));
    expect(dataset).toMatchObject({ id, samples, image: size && { height: size[0], width: size[1] } });
    expect([dataset.columns ?? dataset.features, dataset.truth?.names.length]).toEqual([columns, classes]);
  });

  it("understands a changed copy by its content alone, and gives it no presets", async () => {
    const copy = Buffer.from(bytesOf("ar"));
    copy[100] ^= 1;
    const [changed, original] = [await open(copy), await open(bytesOf("ar"))];
    expect([changed.id, changed.fingerprint]).toEqual([undefined, original.fingerprint]);
  });

  it("does not make features of labels that are turned down", async () => {
    expect(await open(bytesOf("network"), { label: "none" })).toMatchObject({
      columns: 41,
      truth: undefined,
    });
  });
});

it("maps a downloaded USPS to 0 … 1, whatever its range", async () => {
  const pixels = Float32Array.from({ length: 512 }, (_, i) => (i % 5) * 500 - 1000);
  const { dataset } = await openFiles({
    files: [new File([npy([2, 256], pixels) as BlobPart], "USPS.mat")],
    catalogue: "usps",
  });
  expect([dataset.id, valuesOf(dataset)[0].slice(0, 5)]).toEqual(["usps", [0, 0.25, 0.5, 0.75, 1]]);
});

describe("a download", () => {
  const body = Buffer.from("1,2\n3,4\n".repeat(1000));
  const file = {
    name: "set.csv",
    bytes: body.length,
    sha256: createHash("sha256").update(body).digest("hex"),
  };
  async function served(answer: RequestListener): Promise<CatalogueEntry> {
    const server = createServer(answer);
    await new Promise<void>((resolve) => server.listen(0, "127.0.0.1", resolve));
    onTestFinished(() => {
      server.closeAllConnections();
      server.close();
    });
    const address = `http://127.0.0.1:${(server.address() as AddressInfo).port}/a%2Bb.csv`;
    return {
      id: "set",
      name: "Set",
      summary: "",
      credit: "",
      terms: "",
      layout: {},
      instead: "set.csv",
      file,
      address,
    };
  }

  it("reports progress and gives the file", async () => {
    const progress: number[][] = [];
    const got = await download(await served((_, response) => response.end(body)), {
      onProgress: (...bytes) => progress.push(bytes),
    });
    expect([got.name, await got.text(), progress.at(-1)]).toEqual(["a+b.csv", body.toString(), [8000, 8000]]);
  });

  it.each<[string, RequestListener, RegExp]>([
    ["other bytes", (_, response) => response.end(Buffer.from(body).reverse()), /checksum/],
    [
      "too many bytes",
      (_, response) => response.end(Buffer.concat([body, body])),
      /more than the file holds/,
    ],
    ["a missing file", (_, response) => response.writeHead(404).end(), /answered 404/],
    ["no connection", (request) => request.destroy(), /offline/],
  ])("says which file to drop after %s", async (_, answer, cause) => {
    const message = await download(await served(answer)).then(String, String);
    expect(message).toMatch(cause);
    expect(message).toContain("Drop set.csv on the page");
  });

  it("can be cancelled", async () => {
    const cancel = new AbortController();
    const entry = await served((_, response) => response.write(body.subarray(0, 100)));
    await expect(
      download(entry, { signal: cancel.signal, onProgress: () => cancel.abort() }),
    ).rejects.toMatchObject({ name: "AbortError" });
  });
});
