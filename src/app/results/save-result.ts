import type { ResultKind } from "../../session/stored/result-files.ts";
import { MODEL_EXTENSION, RUN_EXTENSION } from "../../session/stored/saved-run.ts";
import { askClusters, resultFile } from "../explore/client.ts";
import { useExplore } from "../explore/state.ts";
import { download, fileStem } from "../kit/download.ts";
import { useStore } from "../store.ts";

export type Result = ResultKind | "report" | "selection";

const ENDINGS: Record<Result, string> = {
  table: "-clustered.csv",
  selection: "-selection.csv",
  labels: "-labels.csv",
  report: "-report.html",
  codes: "-codes.npz",
  model: MODEL_EXTENSION,
  run: RUN_EXTENSION,
};

/** The data's name without its extension. */
export function resultStem(name: string): string {
  return fileStem(name.replace(/(\.[a-z]\w{1,6})+$/i, ""));
}

export async function namedResult(result: Result): Promise<File> {
  const { about, selected } = useExplore.getState();
  const content = await (result === "report"
    ? reportFile()
    : result === "selection"
      ? resultFile("table", selected)
      : resultFile(result));
  return new File([content], resultStem(about?.name ?? "run") + ENDINGS[result], { type: content.type });
}

export async function saveResult(result: Result): Promise<void> {
  const file = await namedResult(result);
  download(file.name, file);
}

async function reportFile(): Promise<Blob> {
  const { naming } = useStore.getState();
  const { reportHtml } = await import("../../figures/report/report.ts");
  return new Blob([reportHtml(await askClusters("findings", naming), naming)], { type: "text/html" });
}
