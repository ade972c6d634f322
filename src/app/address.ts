import { CATALOGUE } from "../data/catalogue.ts";
import { openedNames } from "../data/file-names.ts";
import { liveName } from "../data/live/address.ts";
import { PRIVATE_PREFIX } from "../data/served.ts";
import { BUILTIN_IDS, type Source } from "../data/source.ts";
import { InputError } from "../engine/errors.ts";
import { readLink, writeLink, type Link } from "../session/stored/link.ts";
import { recallSource } from "./data/remembered.ts";
import { messageOf } from "./kit/Message.tsx";
import { OPENING, useStore } from "./store.ts";

function dataOf(source: Source): Pick<Link, "data" | "file"> {
  if (source.kind === "builtin") return { data: source.id };
  if (source.kind === "live")
    return source.piped ? { data: "stdin" } : { data: "live", file: liveName(source) };
  return source.catalogue ? { data: source.catalogue } : { data: "file", file: openedNames(source.files)[0] };
}

/** The present set-up, as the part of an address after "#". */
export function currentLink(state = useStore.getState()): string {
  const { tab, view, source, overrides, setup, moves, naming, speed, study, studyOptions } = state;
  // A live source's rows do not come again, so its link has only the settings as they stand.
  const run =
    tab === "explore" && source.kind !== "live"
      ? { view, overrides: setup.overrides, resolved: setup.resolved, moves, naming }
      : { view: tab === "explore" ? view : undefined, overrides, moves: [] };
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
  const { source: open } = useStore.getState();
  if (isDataOf(link, open)) return open;
  const id = BUILTIN_IDS.find((builtin) => builtin === link.data);
  if (id) return { kind: "builtin", id };
  const isServed = location.pathname.startsWith(`/${PRIVATE_PREFIX}`);
  if (link.data === "stdin" && isServed) return (await import("./data/served.ts")).servedPipe();
  // A file of the same name that the browser remembers may be an older one.
  if (link.data === "file" && isServed) {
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
  if (data === "live") return "Connect to its live source";
  if (data === "stdin") return "Pipe rows into “oensc open -”";
  throw new InputError(`There is no data set ${JSON.stringify(data.slice(0, 40))}.`);
}

/** Whether a link asks for the very run that Explore has. */
function isPresentRun(link: Link): boolean {
  const runOf = ({ data, file, overrides, resolved, moves, naming }: Link) =>
    writeLink({ tab: "explore", speed: "auto", data, file, overrides, resolved, moves, naming });
  return runOf(link) === runOf(readLink(currentLink({ ...useStore.getState(), tab: "explore" })));
}

/** `known` is the link's data, where the page still holds it. Whatever is wrong is said, and the present set-up stays. */
export async function openLink(text: string, tabs: readonly string[], known?: Source): Promise<void> {
  const { begin, notify } = useStore.getState();
  try {
    const link = readLink(text);
    const { tab, view, speed, overrides, resolved, moves, naming } = link;
    if (!tabs.includes(tab)) throw new InputError(`There is no tab ${JSON.stringify(tab.slice(0, 40))}.`);
    // The studies are too large to load for a link that does not show them.
    const chosen =
      ["compare", "studies"].includes(tab) && (await import("./studies/state.ts")).chosenBy(link);
    // Not even Back connects to a typed address again.
    const source = (link.data === "live" ? undefined : known) ?? (await findSource(link));
    if (source) {
      if (source !== useStore.getState().source || !isPresentRun(link))
        begin({ source, overrides, resolved, moves, naming });
    } else {
      if (link.data === "live") useStore.setState({ connecting: { linked: link.file ?? "" } });
      else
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
