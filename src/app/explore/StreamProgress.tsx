import type { Loading, Status } from "../../session/snapshot.ts";
import { grouped } from "../../data/wording.ts";
import { Button } from "../kit/Button.tsx";
import { Progress } from "../kit/Progress.tsx";
import { cancelStart } from "./client.ts";
import { useExplore } from "./state.ts";

const PHASES: Record<Status["phase"], string> = {
  playing: "Streaming",
  paused: "Paused",
  refitting: "Refitting the dictionary",
  finishing: "Fitting the final model",
  finished: "Finished",
};

export function StreamProgress() {
  const { loading, failure, about, status } = useExplore();
  if (loading) return <Starting {...loading} />;
  if (!about || !status) return <Progress label="Stopped" fraction={0} />;
  const [done, all] = [status.position, about.samples].map(grouped);
  const fraction = status.phase === "finishing" ? undefined : status.position / about.samples;
  return (
    <Progress
      label={failure ? "Stopped" : PHASES[status.phase]}
      fraction={fraction}
      detail={`${done} of ${all} samples`}
    />
  );
}

function Starting({ label, loaded, total }: Loading) {
  const fraction = loaded !== undefined && total ? loaded / total : undefined;
  return (
    <div className="starting">
      <Progress
        label={label}
        fraction={fraction}
        detail={fraction === undefined ? "" : `${Math.round(100 * fraction)} %`}
      />
      <Button onClick={cancelStart}>Cancel</Button>
    </div>
  );
}
