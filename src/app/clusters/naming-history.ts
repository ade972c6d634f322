import { carryNames } from "../../session/clusters/carry-names.ts";
import { NO_NAMING, type Naming } from "../../session/clusters/naming.ts";
import type { Overview } from "../../session/clusters/service.ts";
import { useStore } from "../store.ts";
import { useClusters } from "./state.ts";

/** The user's last naming with the result that it was made for, so that trying other settings does not lose it. */
let last: { naming: Naming; overview: Overview } | undefined;

function adopt(naming: Naming): void {
  const { overview } = useClusters.getState();
  last = overview && { naming, overview };
  useStore.setState({ naming });
}

export function editNaming(edit: (naming: Naming) => Naming): void {
  const before = useStore.getState().naming;
  const naming = edit(before);
  if (JSON.stringify(naming) === JSON.stringify(before)) return;
  useClusters.setState(({ undo }) => ({ undo: [...undo, before], redo: [] }));
  adopt(naming);
}

export function stepNaming(direction: "undo" | "redo"): void {
  const { [direction]: steps, undo, redo } = useClusters.getState();
  const naming = steps.at(-1);
  if (!naming) return;
  const present = useStore.getState().naming;
  useClusters.setState({
    undo: [...undo, present],
    redo: [...redo, present],
    [direction]: steps.slice(0, -1),
  });
  adopt(naming);
}

/** Gives a new result the names of the last one on the same samples, unless its link brought its own. */
export function inheritNaming(): void {
  const { overview } = useClusters.getState();
  const { naming: own, notify } = useStore.getState();
  if (own !== NO_NAMING) return adopt(own);
  if (!last || last.overview.fingerprint !== overview?.fingerprint) return;
  const naming = carryNames(last.naming, last.overview.labels, overview.labels);
  useStore.setState({ naming });
  const size = ({ names, merges }: Naming) => Object.keys(names).length + Object.keys(merges).length;
  if (size(naming) < size(last.naming))
    notify(
      "info",
      "The clusters have changed, so some names or merges no longer apply. They return with the earlier settings.",
    );
}
