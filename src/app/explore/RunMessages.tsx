import { grouped } from "../../data/wording.ts";
import { useShallow } from "zustand/react/shallow";
import { DECIDERS } from "../../engine/options.ts";
import { Button } from "../kit/Button.tsx";
import { Message } from "../kit/Message.tsx";
import { OPENING, useStore } from "../store.ts";
import { retry } from "./client.ts";
import { CountChoice } from "./CountChoice.tsx";
import { useExplore } from "./state.ts";

/** What went wrong, and what the user should know of this run. */
export function RunMessages() {
  const failure = useExplore((state) => state.failure);
  const about = useExplore((state) => state.about);
  const notes = useExplore(useShallow((state) => state.status?.notes ?? []));
  const limit = useStore((state) => state.overrides.limit);
  const { begin, setOverrides } = useStore.getState();
  if (failure) {
    const actions = (
      <div className="row">
        <Button onClick={retry}>Try again</Button>
        <Button onClick={() => begin({ ...OPENING })}>Back to the opening stream</Button>
      </div>
    );
    return (
      <Message tone="error" action={actions}>
        {failure}
      </Message>
    );
  }
  const byVote = notes.some((note) => note.includes("come from a vote"));
  const decider = byVote ? "a vote of many methods" : about && DECIDERS[about.settings.start];
  const edition = notes.find((note) => note.includes("the first release"));
  const warnings = [
    ...(about?.notes.filter((note) => note.startsWith("Warning:")) ?? []),
    // The engine's notes on where the clusters come from and on old presets have messages of their own here.
    ...notes.filter((note) => !note.startsWith("The clusters come from") && note !== edition),
  ];
  return (
    <>
      {about && limit === about.samples && (
        <Message action={<Button onClick={() => setOverrides({ limit: undefined })}>Use all</Button>}>
          This run takes a subsample of {grouped(about.samples)} samples.
        </Message>
      )}
      {edition && (
        <Message
          action={
            about?.settings.recipe !== "auto" && (
              <Button onClick={() => setOverrides({ presets: undefined })}>Use today’s preset</Button>
            )
          }
        >
          {edition}
        </Message>
      )}
      {decider && (
        <Message action={<Button onClick={() => setOverrides({ start: "codes" })}>Use the codes</Button>}>
          These clusters come from {decider}. The codes in the Model view do not decide them.
        </Message>
      )}
      {warnings.length > 0 && <Message tone="warning">{warnings.join(" ")}</Message>}
      <CountChoice />
    </>
  );
}
