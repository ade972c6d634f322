import { openedNames } from "../../data/file-names.ts";
import { SERVED_LIST, SERVED_PIPE, servedPath, type ServedList } from "../../data/served.ts";
import type { Source } from "../../data/source.ts";
import { useStore } from "../store.ts";
import { useOpening } from "./opening.ts";

const AT_ONCE = 16;

async function fetched(path: string): Promise<Response> {
  const response = await fetch(path);
  if (!response.ok) throw new Error(response.statusText);
  return response;
}

/** The standard input of the `oensc open -` that serves this page. */
export async function servedPipe(): Promise<Source | undefined> {
  const list = await fetched(SERVED_LIST).then(
    (response) => response.json() as Promise<ServedList>,
    () => undefined,
  );
  if (list?.names.length !== 0) return undefined;
  return {
    kind: "live",
    address: new URL(SERVED_PIPE, location.href).href,
    layout: list.layout,
    piped: true,
  };
}

/** The files that `oensc open` serves beside this page, if they go by that name. */
export async function servedSource(name?: string): Promise<Source | undefined> {
  try {
    const { names, layout } = (await (await fetched(SERVED_LIST)).json()) as ServedList;
    if (openedNames(names.map((own) => new File([], own)))[0] !== name) return undefined;
    const files: File[] = [];
    for (let first = 0; first < names.length; first += AT_ONCE) {
      const some = names.slice(first, first + AT_ONCE);
      files.push(
        ...(await Promise.all(
          some.map(async (own, i) => new File([await (await fetched(servedPath(first + i))).blob()], own)),
        )),
      );
    }
    useOpening.setState({ own: { files, layout } });
    return { kind: "files", files, layout };
  } catch {
    useStore
      .getState()
      .notify(
        "error",
        "The files could not be fetched. They have changed, or the server has stopped. Run “oensc open” again.",
      );
    return undefined;
  }
}
