import "./live.css";
import { count } from "../../data/wording.ts";
import { useExplore } from "../explore/state.ts";
import { Button } from "../kit/Button.tsx";
import { Message } from "../kit/Message.tsx";
import { disconnect } from "./actions.ts";

/** Stands where a finished run is needed while its source still sends. `what` starts the sentence. */
export function UntilEnd({ what }: { what: string }) {
  const kept = useExplore(({ status }) => (status?.live ? status.live.samples - status.live.oldest : 0));
  return (
    <Message
      action={
        <Button variant="primary" className="live-action" onClick={disconnect}>
          Disconnect and finish
        </Button>
      }
    >
      {what} once the live source has ended, from the rows kept: at present the last {count(kept, "row")}.
    </Message>
  );
}
