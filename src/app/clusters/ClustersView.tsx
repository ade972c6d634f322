import { useExplore } from "../explore/state.ts";

export default function ClustersView() {
  const status = useExplore((state) => state.status);
  return (
    <p className="card">
      {status?.phase === "finished"
        ? `${status.clusters} clusters were found.`
        : "The clusters are described when the run has finished."}
    </p>
  );
}
