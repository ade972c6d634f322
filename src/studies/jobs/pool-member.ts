import type { Dataset } from "../../data/dataset.ts";
import type { CurvePoint, Job, Outcome } from "../job.ts";
import { JobRunner } from "./job-runner.ts";
import type { Survey, SurveyRequest } from "./survey.ts";

/** Progress travels apart from results and may come late, so it names its job by the ticket that came with it. */
type OnTicket = (ticket: number, fraction: number, curve?: CurvePoint[]) => void;

/** A job runner as a worker exposes it: it opens the data for itself. */
export class PoolMember<Opening> {
  private jobRunner!: JobRunner;
  private onProgress?: OnTicket;

  constructor(private readonly opener: (opening: Opening) => Promise<Dataset>) {}

  async open(opening: Opening, onProgress?: OnTicket): Promise<void> {
    this.jobRunner = new JobRunner(await this.opener(opening));
    this.onProgress = onProgress;
  }

  survey(request: SurveyRequest): Promise<Survey> {
    return this.jobRunner.survey(request);
  }

  run(job: Job, ticket = 0): Promise<Outcome> {
    return this.jobRunner.run(job, (fraction, curve) => this.onProgress?.(ticket, fraction, curve));
  }

  cancel(): void {
    this.jobRunner.cancel();
  }
}
