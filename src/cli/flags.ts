import type { Declarations } from "../engine/declaration.ts";
import type { Flag } from "./arguments.ts";

/** How to read a file. Whatever is not given is guessed, and the guess is printed. */
// prettier-ignore
export const LAYOUT_FLAGS = {
  labels: { value: "FILE", help: "A second file that holds the true labels." },
  labelColumn: { value: "NAME|NUMBER|none", help: "The column or array of true labels; numbers count from 1, and -1 is the last." },
  image: { value: "HxW|none", help: "The samples are pictures of this size." },
  pixelOrder: { value: "rows|columns", help: "How a picture's pixels are stored." },
  variable: { value: "NAME", help: "The array or sheet that holds the features." },
  orientation: { value: "rows|columns", help: "Whether a sample is a row or a column." },
  ignore: { value: "A,B,…", help: "Columns to leave out, by name or number." },
  header: { value: "true|false", help: "Whether a table's first row names its columns." },
  decimal: { value: "point|comma", help: "A table's decimal mark." },
  kind: { value: "tracks|scene|stack|classes", help: "What an array of three dimensions holds; classes is features × samples × classes." },
  pixels: { value: "labelled|all", help: "Which of a scene's pixels to cluster when it has a map; only the labelled ones are scored." },
} satisfies Record<string, Flag>;

// prettier-ignore
export const CLUSTER_FLAGS = {
  out: { value: "FILE", help: "Writes the labels as CSV, one row a sample in the file's order." },
  annotate: { value: "FILE", help: "Writes your own table again, with each row's cluster and confidence added." },
  saveModel: { value: "FILE", help: "Saves the model, with which oensc predict labels other files." },
  figures: { value: "FOLDER", help: "Writes the figures as SVG and PDF, each with its caption as text." },
  report: { value: "FILE", help: "Writes one HTML page with the clusters, their map and profile, and how they were found." },
  map: { value: "FILE", help: "Writes a scene's cluster map as a figure (.svg) or an array (.npy or .csv)." },
  json: { help: "Prints the summary as one JSON object." },
  checkpoint: { value: "FILE", help: "Keeps the whole state of standard input there, and goes on from it if it exists." },
  checkpointEvery: { value: "SECONDS", help: "How often to write it; it is also written at the end, and on SIGINT or SIGTERM. The default is 10." },
  replay: { help: "Standard input starts again from its first row, so the rows that the checkpoint has are passed over." },
  threads: { value: "N", help: "How many cores to use; the result is the same. The default is up to 4 where it pays." },
} satisfies Record<string, Flag>;

// prettier-ignore
export const STUDY_FLAGS = {
  seeds: { value: "N", help: "How many seeds to average over, from 1 to 30. This and --limit default to what ends within a minute." },
  methods: { value: "A,B,…", help: "The methods to set side by side, in the studies methods, coefficients, noise and files." },
  out: { value: "FOLDER", help: "Writes each figure as SVG and CSV, and each table as CSV and LaTeX." },
  figures: { value: "FOLDER", help: "Writes the figures as SVG and PDF, alone and as panels, each with its caption as text." },
  json: { help: "Prints the tables and every run as one JSON object." },
  threads: { value: "N", help: "How many runs to do at once; only the seconds depend on it." },
} satisfies Record<string, Flag>;

// prettier-ignore
export const SERVE_OPTIONS = {
  port: { group: "Server", kind: "number", label: "Port", default: 4173, integer: true, min: 0, max: 65535,
    help: "The port on 127.0.0.1; 0 takes any free one, as does the default when it is taken." },
} as const satisfies Declarations;

export const PREDICT_FLAGS = {
  out: CLUSTER_FLAGS.out,
  annotate: CLUSTER_FLAGS.annotate,
  json: CLUSTER_FLAGS.json,
};
