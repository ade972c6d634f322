import { crc32 } from "node:zlib";
import { unzipSync, zlibSync } from "fflate";
import { describe, expect, test } from "vitest";
import { Random } from "../../../linalg/random.ts";
import { kindFixture } from "../../fixtures/helpers.ts";
import { unpackedMember } from "../../member.ts";
import { pictureFormat } from "../signatures.ts";

const archive = unzipSync(kindFixture("encodings.zip"));
const names = Object.keys(archive).filter((name) => !name.endsWith(".grey"));
const decoderOf = (bytes: Uint8Array) => pictureFormat(unpackedMember("", bytes).start)!();

describe.each(names)("%s", (name) => {
  const bytes = archive[name];

  test("has the pixels that Pillow reads", async () => {
    const { height, width, pixels } = (await decoderOf(bytes))(bytes);
    expect([height, width]).toEqual(name === "sideways.jpg" ? [21, 19] : [19, 21]);
    const errors = pixels.map((value, i) => Math.abs(value - archive[`${name}.grey`][i]));
    // JPEG leaves the rounding of its transform to the decoder.
    expect(Math.max(...errors)).toBeLessThan(name.endsWith(".jpg") ? 3 : 1.3);
  });

  test("is refused when it is cut in half", async () => {
    const decode = await decoderOf(bytes);
    expect(() => decode(bytes.slice(0, bytes.length >> 1))).toThrow();
  });

  test("gives finite pixels or an error when it is cut or mutated", async () => {
    const decode = await decoderOf(bytes);
    const random = new Random(names.indexOf(name));
    for (let trial = 0; trial < 40; trial++) {
      const changed = bytes.slice(0, trial % 4 ? bytes.length : random.below(bytes.length));
      for (let i = 0; i < 2; i++) changed[random.below(changed.length)] = random.below(256);
      let picture;
      try {
        picture = decode(changed);
      } catch {
        continue;
      }
      expect(picture.pixels.length).toBe(picture.height * picture.width);
      expect(picture.pixels.every(Number.isFinite)).toBe(true);
    }
  });
});

test("a header that promises a huge picture is refused on its word", async () => {
  const pgm = new TextEncoder().encode("P5 60000 60000 255 x");
  const [png, bmp] = [archive["grey.png"].slice(), archive["runs.bmp"].slice()];
  png[17] = png[21] = bmp[20] = bmp[24] = 1;
  for (const bytes of [pgm, png, bmp]) {
    const decode = await decoderOf(bytes);
    expect(() => decode(bytes)).toThrow("more than 50,000,000 pixels");
  }
});

test("a small PNG that unpacks to far more than its pixels is refused", async () => {
  const png = archive["grey.png"];
  const body = Buffer.concat([
    Buffer.from("IDAT"),
    zlibSync(
      new Random(0)
        .choose(2 ** 17)
        .reduce((bytes, value, i) => ((bytes[i] = value), bytes), new Uint8Array(2 ** 20)),
    ),
  ]);
  const [length, checksum] = [body.length - 4, crc32(body)].map((value) =>
    Buffer.from(value.toString(16).padStart(8, "0"), "hex"),
  );
  const bomb = Buffer.concat([png.subarray(0, 33), length, body, checksum, png.subarray(-12)]);
  const decode = await decoderOf(bomb);
  expect(() => decode(bomb)).toThrow("more pixels than its header says");
});
