import { createStore, get, set } from "idb-keyval";
import type { Source } from "../../data/source.ts";
import { DEFAULT_SETTINGS } from "../../run/settings.ts";
import type { Outcome } from "../../studies/job.ts";
import type { Plan } from "../../studies/plan.ts";
import { StudyRunner } from "../../studies/study-runner.ts";
import type { Study } from "../../studies/study.ts";

/** Raise it when a record's meaning changes, and migrate the older records in `recallResults`. */
const VERSION = 1;

/** The last finished run of one study. It holds its whole plan, as a later release may plan otherwise. */
interface StoredResults extends Omit<Plan, "study"> {
  version: number;
  data: string;
  /** Milliseconds since 1970. */
  finished: number;
  outcomes: [key: string, Outcome][];
}

let store: ReturnType<typeof createStore> | undefined;
const database = () => (store ??= createStore("oensc-studies", "results"));

/** Equal for the same files read in the same way. */
function dataKey(source: Source): string {
  if (source.kind !== "files") return source.kind === "live" ? source.kind : source.id;
  if (source.catalogue) return JSON.stringify([source.catalogue, source.layout]);
  const files = source.files.map(({ name, size, lastModified }) => [name, size, lastModified]);
  return JSON.stringify([files, source.layout]);
}

/** False if storage is full or forbidden, as in a private window. */
export async function storeResults(
  id: string,
  source: Source,
  { plan, outcomes }: StudyRunner,
): Promise<boolean> {
  const { study: _study, ...planned } = plan;
  const record: StoredResults = {
    version: VERSION,
    data: dataKey(source),
    finished: Date.now(),
    ...planned,
    outcomes: [...outcomes],
  };
  try {
    await set(id, record, database());
    return true;
  } catch {
    return false;
  }
}

/** The stored results, if they are of this data and can be read. */
export async function recallResults(id: string, study: Study, source: Source) {
  try {
    const record = await get<StoredResults>(id, database());
    if (record?.version !== VERSION || record.data !== dataKey(source)) return undefined;
    const { setup, seeds, jobs, warnings, outcomes, finished } = record;
    // A setting that is newer than the record has the old behaviour as its default.
    const survey = { ...setup.survey, settings: { ...DEFAULT_SETTINGS, ...setup.survey.settings } };
    const studyRunner = new StudyRunner({ study, setup: { ...setup, survey }, seeds, jobs, warnings });
    for (const [key, outcome] of outcomes) studyRunner.outcomes.set(key, outcome);
    return { source, studyRunner, report: studyRunner.report(), stored: new Date(finished) };
  } catch {
    return undefined;
  }
}
