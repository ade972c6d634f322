import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { range } from "../../linalg/matrix.ts";
import { Random } from "../../linalg/random.ts";
import { openFiles } from "../files.ts";
import { CLEAN, csv, fixtureBytes, labelsOf, notesOf, npy, open, valuesOf } from "../fixtures/helpers.ts";
import { Previewer } from "../preview.ts";
import { summaryOf } from "../summary.ts";

const VALUES = CLEAN.map(({ values }) => values);
const NAMES = VALUES[0].map((_, j) => `f${j}`);
const classes = [...new Set(CLEAN.map(({ label }) => label))];
const CODES = CLEAN.map(({ label }) => classes.indexOf(label));
const KINDS = CODES.map((code) => ["alder", "birch", "cedar"][code]);
const SHUFFLED = Array.from(range(0, 120), (i) => (i * 49) % 120);
const withIds = (id, name = "id") => csv([[name, ...NAMES], ...VALUES.map((row, i) => [id(i), ...row])]);
const labelled = (id, header = ["id", "label"], rows = SHUFFLED) =>
  csv([header, ...rows.map((i) => [id(i), KINDS[i]])]);
const text = (i) => `S-${i}`;

describe("labels with ids", () => {
  it.each([
    ["text", withIds(text), labelled(text)],
    ["numbers", withIds((i) => 5000 - 7 * i), labelled((i) => 5000 - 7 * i)],
    ["a count from 1", withIds((i) => i + 1), labelled((i) => i + 1)],
    ["other headers", withIds(text, "specimen"), labelled(text, ["Sample", "tree"])],
    ["a separator at each line's end", withIds(text), labelled(text).replaceAll("\n", ",\n")],
    ["no header", withIds(text), labelled(text, [])],
    ["pandas' index", withIds((i) => i, ""), labelled((i) => i, ["", "0"])],
    ["R's spelling", withIds((i) => `X${i}.a`), labelled((i) => `${i}-A`)],
    ["the labels first", withIds(text), csv([["tree", "id"], ...SHUFFLED.map((i) => [KINDS[i], text(i)])])],
    [
      "an index before them",
      withIds(text),
      csv([["", "id", "label"], ...SHUFFLED.map((i, k) => [k, text(i), KINDS[i]])]),
    ],
    ["one row", withIds(text), csv([SHUFFLED.map(text), SHUFFLED.map((i) => KINDS[i])])],
    ["JSON", withIds(text), JSON.stringify(Object.fromEntries(SHUFFLED.map((i) => [text(i), KINDS[i]])))],
    ["a matrix's names", fixtureBytes("writers/gensim.txt"), labelled((i) => `s${i}`)],
  ])("are joined by id: %s", async (_, features, labels) => {
    for (const layout of [{ labelsFile: 1 }, {}]) {
      const dataset = await open([features, labels], layout);
      expect([valuesOf(dataset), labelsOf(dataset)]).toEqual([VALUES, KINDS]);
      expect(notesOf(dataset)).not.toContain("Warning");
    }
  });

  it("take a matrix's ids from a vector beside it", async () => {
    const file = zipSync({
      "X.npy": npy([120, 12], Float32Array.from(VALUES.flat())),
      "ids.npy": npy(
        [120],
        Float32Array.from(VALUES, (_, i) => 900 - i),
      ),
    });
    expect(labelsOf(await open([file, labelled((i) => 900 - i)]))).toEqual(KINDS);
  });

  it("report what does not match", async () => {
    const labels =
      labelled(
        text,
        undefined,
        SHUFFLED.filter((i) => i !== 5),
      ) + "S-900,alder\nS-901,birch\n";
    const dataset = await open([withIds(text), labels], { labelsFile: 1 });
    expect(labelsOf(dataset)).toEqual(KINDS.with(5, "(missing)"));
    expect(notesOf(dataset)).toMatch(
      /1 sample's id is not among the labels: "S-5"[^]*2 labels' ids name no sample: "S-900"/,
    );
  });

  it("stop at other ids, and at an id with two labels", async () => {
    const opening = (labels) => open([withIds(text), labels], { labelsFile: 1 });
    await expect(opening(labelled((i) => `T${i}`))).rejects.toThrow(
      /ids such as "T0".*others, such as "S-0"/,
    );
    await expect(opening(`${labelled(text)}S-3,oak\n`)).rejects.toThrow(/id "S-3" two different labels/);
  });

  it("go by position where counts start at 0 and at 1, and say so where the samples have none", async () => {
    const inOrder = Array.from(range(0, 120));
    expect(labelsOf(await open([withIds((i) => i + 1), labelled((i) => i, ["", "y"], inOrder)]))).toEqual(
      KINDS,
    );
    expect(notesOf(await open([csv(VALUES), labelled(text)]))).toMatch(
      /Warning: the labels have ids.*by position/,
    );
  });

  it("settle the orientation, even of a square table with two columns of names", async () => {
    const ids = Array.from(range(0, 12), text);
    const table = csv([
      ["Gene ID", "Symbol", ...ids],
      ...NAMES.map((name, j) => [7000 + 3 * j, name, ...ids.map((_, i) => VALUES[i][j])]),
    ]);
    const dataset = await open([table, labelled(text)], { labelsFile: 1 });
    expect([valuesOf(dataset), labelsOf(dataset), dataset.ids.of(range(0, 12))]).toEqual([
      VALUES.slice(0, 12),
      KINDS.slice(0, 12),
      ids,
    ]);
  });

  it("offer the columns of a table that describes the samples in several ways", async () => {
    const facts = csv([["id", "site", "tree"], ...SHUFFLED.map((i) => [text(i), "NS"[i % 2], KINDS[i]])]);
    await expect(open([withIds(text), facts], { labelsFile: 1 })).rejects.toThrow(
      /--label-column: "id", "site", "tree"/,
    );
    const files = [new File([withIds(text)], "a.csv"), new File([facts], "b.csv")];
    const { labelArrays, notes } = await new Previewer().preview({ files });
    expect([labelArrays, notes.join()]).toEqual([
      ["b.csv: site", "b.csv: tree"],
      expect.stringContaining("could be any of"),
    ]);
    expect(labelsOf((await openFiles({ files, layout: { label: labelArrays[1] } })).dataset)).toEqual(KINDS);
  });
});

it.each([
  ["with its index", csv([["", 0], ...CODES.map((code, i) => [i, code])]), CODES],
  ["without it", csv([[0], ...CODES.map((code) => [code])]), CODES],
  ["of text without it", csv([[0], ...KINDS.map((kind) => [kind])]), KINDS],
  [
    "as R's write.csv has it",
    csv([['""', '"x"'], ...KINDS.map((kind, i) => [`"${i + 1}"`, `"${kind}"`])]),
    KINDS,
  ],
])("takes a nameless series of labels %s", async (_, labels, expected) => {
  const numbered = csv([range(0, 12), ...VALUES]);
  expect(labelsOf(await open([numbered, labels], { labelsFile: 1 }))).toEqual(expected.map(String));
});

describe("a copy of the labels", () => {
  const table = (names, cells) =>
    csv([[...names, ...NAMES, "label"], ...VALUES.map((row, i) => [...cells(i), ...row, KINDS[i]])]);
  it.each([
    ["as numbers", ["code"], (i) => [[2.5, 10, -1][CODES[i]]]],
    ["as other words, with gaps", ["latin"], (i) => [i % 9 ? ["Alnus", "Betula", "Cedrus"][CODES[i]] : ""]],
    ["one-hot", ["is_a", "is_b", "is_c"], (i) => [0, 1, 2].map((code) => Number(code === CODES[i]))],
  ])("is left out %s", async (_, names, cells) => {
    const dataset = await open(table(names, cells));
    expect([valuesOf(dataset), notesOf(dataset)]).toEqual([
      VALUES,
      expect.stringContaining("the labels in another spelling"),
    ]);
  });

  it("is left out when the labels are in another file", async () => {
    expect(valuesOf(await open([csv(VALUES.map((row, i) => [...row, CODES[i]])), KINDS.join("\n")]))).toEqual(
      VALUES,
    );
  });

  it("is not a feature that marks one class, or one that differs in a row", async () => {
    expect(
      (await open(table(["evergreen", "code"], (i) => [Number(CODES[i] === 2), CODES[i] + Number(i === 77)])))
        .features,
    ).toBe(14);
  });

  it("is warned of where it is nearly exact, finer than the labels, or kept by choice", async () => {
    const warning = /Warning: the labels can be read off column "code"/;
    expect(notesOf(await open(table(["code"], (i) => [CODES[i] + Number(i === 77)])))).toMatch(warning);
    expect(notesOf(await open(table(["code"], (i) => [KINDS[i] + (i % 2)])))).toMatch(warning);
    expect(
      notesOf(
        await open(
          table(["code"], (i) => [CODES[i]]),
          { ignore: ["f0"] },
        ),
      ),
    ).toMatch(warning);
  });
});

describe("a first row of numbers", () => {
  const random = new Random(5);
  const rows = (cols, cell) =>
    Array.from({ length: 60 }, () => Array.from({ length: cols }, (_, j) => cell(j)));
  const measured = () => (2 + random.normal()).toFixed(2);
  it.each([
    ["three years", [2010, 2015, 2021], () => random.below(5000)],
    ["falling years", [2024, 2023, 2022, 2021], measured],
    ["doses", [0.01, 0.1, 1, 10, 100], measured],
    ["hours", [0, 2, 4, 8, 24], measured],
    ["sensor numbers", [4711, 815, 1203, 977], measured],
    [
      "wavenumbers above falling spectra",
      [1800.5, 1700.2, 1650, 1400],
      (j) => (9 - 2 * j + random.uniform()).toFixed(2),
    ],
  ])("is a header of %s", async (_, header, cell) => {
    const body = rows(header.length, cell);
    expect(await open(csv([header, ...body]))).toMatchObject({
      samples: 60,
      featureNames: header.map(String),
    });
    const named = await open(csv([["site", ...header], ...body.map((row, i) => [`p${i}`, ...row])]));
    expect([named.samples, named.ids.name]).toEqual([60, "site"]);
  });

  it("is hardly ever taken from ordinary data", async () => {
    const cells = [
      measured,
      () => 1 + random.below(5),
      () => random.below(1000),
      () => Math.exp(random.normal()).toFixed(1),
    ];
    let lost = 0;
    for (let trial = 0; trial < 400; trial++)
      lost += 60 - (await open(csv(rows(4 + (trial % 5), cells[trial % 4])))).samples;
    expect(lost).toBeLessThanOrEqual(1);
  });

  it("is a sample with a warning where the guess is close", async () => {
    const dataset = await open(csv([[90.5, 70.25, 80.5], ...rows(3, measured)]));
    expect([dataset.samples, notesOf(dataset)]).toEqual([
      61,
      expect.stringMatching(/Warning: the first row.*--header true/),
    ]);
  });
});

describe("closing rows", () => {
  const closed = (...names) => withIds(text) + csv(names.map((name) => (name ? [name, ...VALUES[0]] : [])));
  it.each([
    [["Mean", "SD"]],
    [["", "Average:", "Std. Dev.", "SEM"]],
    [["count", "mean", "std", "min", "25%", "50%", "75%", "max"]],
    [["Min", "Max"]],
    [["Mittelwert"]],
  ])("named %j are no samples", async (names) => {
    const dataset = await open(closed(...names));
    expect([valuesOf(dataset), summaryOf(dataset)]).toEqual([
      VALUES,
      expect.stringContaining(`left out: ${names.filter(Boolean).length} row`),
    ]);
  });

  it("are known by their values where they have no name", async () => {
    const means = NAMES.map((_, j) => (VALUES.reduce((sum, row) => sum + row[j], 0) / 120).toFixed(2));
    expect(valuesOf(await open(csv([...VALUES, means, VALUES[0].map(() => 7.5)])))).toEqual(VALUES);
  });

  it("are samples where the word is a name or a class", async () => {
    expect((await open(closed("SD"))).samples).toBe(121);
    expect((await open(closed("Mean", "Ann"))).samples).toBe(122);
    expect((await open(csv(VALUES.map((row, i) => [...row, ["good", "average"][i % 2]])))).samples).toBe(120);
  });

  it("and all other skipped rows are counted", async () => {
    expect(notesOf(await open("id,a,b\nx,1,2\n,,\n\ny,,\nz,3,4\nw,5,1\n\n"))).toMatch(
      /1 row with a text.*\(5\)[^]*2 empty rows \(3, 4\)/,
    );
  });
});

describe("a vector in one cell", () => {
  const lines = (cell, between = ",") =>
    VALUES.map((row, i) => [text(i), cell(row), KINDS[i]].join(between)).join("\n");
  it.each([
    ["bare brackets", lines((row) => `[${row}]`)],
    ["a tuple", lines((row) => `"(${row.join(", ")})"`)],
    ["PostgreSQL's braces", lines((row) => `"{${row}}"`)],
    ["R's c()", lines((row) => `"c(${row.join(", ")})"`)],
    ["NumPy's scalars", lines((row) => `"[${row.map((value) => `np.float32(${value})`).join(", ")}]"`)],
    ["an array's repr", lines((row) => `"array([${row.join(", ")}], dtype=float32)"`)],
    ["a tensor", lines((row) => `"tensor([[${row.join(", ")}]])"`)],
    ["spaces", lines((row) => row.join(" "))],
    ["semicolons", lines((row) => row.join(";"))],
    ["commas between tabs", lines((row) => row.join(","), "\t")],
    ["nothing beside it", `embedding\n${VALUES.map((row) => `"[${row.join(", ")}]"`).join("\n")}`],
  ])("is read from %s", async (_, file) => {
    expect(valuesOf(await open(file))).toEqual(VALUES);
  });

  it("stops where numbers were lost", async () => {
    await expect(
      open(lines((row) => `[${row.slice(0, 3).join(" ")} ... ${row.slice(-3).join(" ")}]`)),
    ).rejects.toThrow(/printed with "..."/);
    await expect(open(`${lines((row) => `"[${row}]"`)}\nS,"[1.5,2]",alder`)).rejects.toThrow(
      /row 121 has 2 numbers.*others have 12/,
    );
  });
});

it.each([
  [
    "numbers with units",
    csv([
      ["a", "b", "c", "d"],
      ...VALUES.map((_, i) => [i * 0.37, `${i}.5 kg`, `${i}.25 cm`, `${3 * i}.5 ml`]),
    ]),
  ],
  [
    "lists of many lengths",
    VALUES.map((row, i) => JSON.stringify({ score: i / 7, tokens: [i, ...row.slice(i % 9)] })).join("\n"),
  ],
])("stops when one feature is left of %s", async (_, file) => {
  await expect(open(file)).rejects.toThrow(/at most one column of numbers is left/);
});

describe("a 10x folder", () => {
  const entries = VALUES.flatMap((row, i) =>
    row.flatMap((value, j) => (value ? `${j + 1} ${i + 1} ${value}\n` : [])),
  );
  const matrix = `%%MatrixMarket matrix coordinate real general\n%\n12 120 ${entries.length}\n${entries.join("")}`;
  const barcodes = VALUES.map((_, i) => `${text(i)}\n`).join("");
  const genes = (type = "") => NAMES.map((name, j) => `ENSG${j}\t${name}${type}\n`).join("");
  const opening = async (files) =>
    (
      await openFiles({
        files: Object.entries(files).map(
          ([name, content]) => new File([name.endsWith(".gz") ? gzipSync(content) : content], name),
        ),
      })
    ).dataset;

  it.each([
    [
      "Cell Ranger 2",
      { "hg19/barcodes.tsv": barcodes, "hg19/genes.tsv": genes(), "hg19/matrix.mtx": matrix },
    ],
    [
      "GEO",
      {
        "GSM1_matrix.mtx.gz": matrix,
        "GSM1_features.tsv.gz": genes("\tGene Expression"),
        "GSM1_barcodes.tsv.gz": barcodes,
      },
    ],
    [
      "all of Cell Ranger's output",
      {
        "outs/web_summary.html": "<!DOCTYPE html>",
        "outs/raw_feature_bc_matrix/barcodes.tsv.gz": "A\n",
        "outs/raw_feature_bc_matrix/matrix.mtx.gz": "unread",
        "outs/filtered_feature_bc_matrix/barcodes.tsv.gz": barcodes,
        "outs/filtered_feature_bc_matrix/features.tsv.gz": genes("\tGene Expression"),
        "outs/filtered_feature_bc_matrix/matrix.mtx.gz": matrix,
      },
    ],
  ])("opens as it comes from %s, with its names, and stays sparse", async (_, files) => {
    const dataset = await opening(files);
    expect([valuesOf(dataset), dataset.featureNames, dataset.ids.of(range(7, 8))]).toEqual([
      VALUES,
      NAMES,
      ["S-7"],
    ]);
    expect(dataset.readSparse(range(0, 120)).values).toHaveLength(entries.length);
  });

  it("takes labels by barcode, and refuses lists of another run", async () => {
    const run = { "matrix.mtx": matrix, "genes.tsv": genes() };
    expect(
      labelsOf(await opening({ ...run, "barcodes.tsv": barcodes, "types.csv": labelled(text) })),
    ).toEqual(KINDS);
    await expect(opening({ ...run, "barcodes.tsv": "A\nB\n" })).rejects.toThrow(
      /12 × 120, but there are 2 barcodes and 12 genes/,
    );
  });
});

it("offers AnnData's other matrices and its annotations", async () => {
  const file = fixtureBytes("writers/anndata-0.8.h5ad.gz");
  const dataset = await open(file, { variable: "obsm.X_pca", label: "batch" });
  expect([dataset.features, dataset.truth.names]).toEqual([3, ["0", "1"]]);
  expect(
    dataset.table.slice(3).map((column) => [column.name, column.role, ...column.of(range(0, 2))]),
  ).toEqual([
    ["batch", "label", 0, 1],
    ["cell_type", "left out", "plain, too", "Zoë"],
    ["depth", "left out", null, 1],
  ]);
});

it("takes columns named by barcodes for the samples, and warns where only the rows' name says genes", async () => {
  const table = (id) =>
    csv([
      ["gene", ...VALUES.map((_, i) => id(i))],
      ...NAMES.map((name, j) => [name, ...VALUES.map((row) => row[j])]),
    ]);
  expect(valuesOf(await open(table((i) => `AAACCTGAGAAACCAT-${i}`)))).toEqual(VALUES);
  expect(notesOf(await open(table(text)))).toMatch(
    /Warning: the rows seem to be genes.*--orientation columns/,
  );
});
