/** Built, every module lies in dist/node; run from source, this one lies in src/cli. */
const FROM_SOURCE = import.meta.url.endsWith(".ts");

/** The folder that the app's data files are under. */
export function appFolder(): URL {
  return new URL(FROM_SOURCE ? "../../public/" : "../app/", import.meta.url);
}

/** A built worker's entry. */
export function workerFile(name: string): URL {
  return new URL(FROM_SOURCE ? `../../dist/node/${name}.js` : `./${name}.js`, import.meta.url);
}
