import { CATALOGUE } from "../data/catalogue.ts";
import { openedNames } from "../data/file-names.ts";
import { PRIVATE_PREFIX } from "../data/served.ts";
import { BUILTIN_IDS, type Source } from "../data/source.ts";
import { InputError } from "../engine/errors.ts";
import { readLink, writeLink, type Link } from "../session/stored/link.ts";
import { recallSource } from "./data/remembered.ts";
import { messageOf } from "./kit/Message.tsx";
import { OPENING, useStore } from "./store.ts";

/** Browsers refuse a page that rewrites its address too often. */
const WRITE_MILLISECONDS = 350;

function dataOf(source: Source): Pick<Link, "data" | "file"> {
  if (source.kind === "builtin") return { data: source.id };
  return source.catalogue ? { data: source.catalogue } : { data: "file", file: openedNames(source.files)[0] };
}

/** The present set-up, as the part of an address after "#". */
export function currentLink(): string {
  const { tab, view, source, overrides, setup, moves, naming, speed, study, studyOptions } =
    useStore.getState();
  const run =
    tab === "explore"
      ? { view, overrides: setup.overrides, resolved: setup.resolved, moves, naming }
      : { overrides, moves: [] };
  const asked =
    tab === "studies"
      ? { study, studyOptions: studyOptions[study] }
      : tab === "compare" && { studyOptions: studyOptions.compare };
  return writeLink({ tab, ...asked, ...dataOf(source), ...run, speed });
}

function isDataOf({ data, file }: Link, source: Source): boolean {
  const own = dataOf(source);
  return own.data === data && own.file === file;
}

/** The link's data, if it is built in, open, served beside the page, or remembered by this browser. Nothing is downloaded unasked. */
export async function findSource(link: Link): Promise<Source | undefined> {
  const id = BUILTIN_IDS.find((builtin) => builtin === link.data);
  if (id) return { kind: "builtin", id };
  const { source: open } = useStore.getState();
  if (isDataOf(link, open)) return open;
  // A file of the same name that the browser remembers may be an older one.
  if (link.data === "file" && location.pathname.startsWith(`/${PRIVATE_PREFIX}`)) {
    const served = await (await import("./data/served.ts")).servedSource(link.file);
    if (served) return served;
  }
  const remembered = await recallSource();
  return remembered && isDataOf(link, remembered) ? remembered : undefined;
}

/** What the user must do to get the data that a link names. */
export function howToOpen({ data, file }: Link): string {
  const entry = CATALOGUE.find(({ id }) => id === data);
  if (entry) return `Choose ${entry.name} under Data set`;
  if (data === "file" && file) return `Open the file ${file.slice(0, 80)}`;
  throw new InputError(`There is no data set ${JSON.stringify(data.slice(0, 40))}.`);
}

async function openLink(text: string, tabs: readonly string[]): Promise<void> {
  const { begin, notify } = useStore.getState();
  try {
    const link = readLink(text);
    const { tab, view, speed, overrides, resolved, moves, naming } = link;
    if (!tabs.includes(tab)) throw new InputError(`There is no tab ${JSON.stringify(tab.slice(0, 40))}.`);
    // The studies are too large to load for a link that does not show them.
    const chosen = ["compare", "studies"].includes(tab) && (await import("./studies/lab.ts")).chosenBy(link);
    const source = await findSource(link);
    if (source) begin({ source, overrides, resolved, moves, naming });
    else {
      notify(
        "warning",
        `This link's data is not open here. ${howToOpen(link)}, and the link's settings will apply.`,
      );
      useStore.setState({
        awaited: { overrides, resolved, moves, naming, isFor: (opened) => isDataOf(link, opened) },
      });
    }
    useStore.setState({ tab, view, speed, ...chosen });
  } catch (problem) {
    const kept = useStore.getState().setup === OPENING ? "the opening stream is shown" : "your settings stay";
    notify("warning", `This link is damaged, so ${kept}. ${messageOf(problem)}`);
  }
}

/** Opens what the address names, and keeps the address in step with the store from then on. */
export async function followAddress(tabs: readonly string[]): Promise<void> {
  const open = () => (location.hash.length > 1 ? openLink(location.hash.slice(1), tabs) : undefined);
  await open();
  let timer: ReturnType<typeof setTimeout> | undefined;
  const write = () => {
    timer = undefined;
    const hash = `#${currentLink()}`;
    if (hash !== location.hash) history.replaceState(null, "", hash);
  };
  write();
  addEventListener("hashchange", () => void open());
  useStore.subscribe(() => (timer ??= setTimeout(write, WRITE_MILLISECONDS)));
}
