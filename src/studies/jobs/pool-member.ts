import type { Dataset } from "../../data/dataset.ts";
import { unpack, type Packed } from "../../data/packed.ts";
import type { CurvePoint, Job, Outcome } from "../job.ts";
import { JobRunner } from "./job-runner.ts";
import type { Survey, SurveyRequest } from "./survey.ts";

/** Progress travels apart from results and may come late, so it names its job by the ticket that came with it. */
export type OnTicket = (ticket: number, fraction: number, curve?: CurvePoint[]) => void;

/** A job runner as a worker exposes it. Only the first of a pool opens the data; the others take it packed. */
export class PoolMember {
  protected dataset!: Dataset;
  private jobRunner!: JobRunner;
  private onProgress?: OnTicket;

  take(packed: Packed, onProgress?: OnTicket): void {
    this.hold(unpack(packed), onProgress);
  }

  protected hold(dataset: Dataset, onProgress?: OnTicket): void {
    [this.dataset, this.jobRunner, this.onProgress] = [dataset, new JobRunner(dataset), onProgress];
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
