import { InputError } from "../engine/errors.ts";
import { readLink } from "../session/stored/link.ts";
import { MAX_RUN_BYTES, readSavedRun } from "../session/stored/saved-run.ts";
import { findSource, howToOpen } from "./address.ts";
import { messageOf } from "./kit/Message.tsx";
import { useStore } from "./store.ts";

/** Opens a saved run in Explore. Whatever is wrong with it is said, and the current run stays. */
export async function openRun(file: File): Promise<void> {
  const { begin, notify } = useStore.getState();
  try {
    if (file.size > MAX_RUN_BYTES) throw new InputError("It is too large to be a saved run.");
    const saved = readSavedRun(await file.text());
    const link = readLink(saved.link);
    // The user's file may have been renamed since; the fingerprint has the last word.
    const { source: open } = useStore.getState();
    const source = (await findSource(link)) ?? (open.kind === "files" ? open : undefined);
    if (!source)
      throw new InputError(`A run does not hold its data. ${howToOpen(link)}, then open the run again.`);
    const { overrides, resolved, moves, naming } = link;
    begin({ source, overrides, resolved, moves, naming, saved });
    useStore.setState({ tab: "explore", view: link.view });
  } catch (problem) {
    notify("error", `${file.name} could not be opened. ${messageOf(problem)}`);
  }
}
