import type { Dataset } from "../../data/dataset.ts";
import type { CurvePoint, Job, Outcome } from "../job.ts";
import { Performer } from "./performer.ts";
import type { Survey, SurveyRequest } from "./survey.ts";

/** Progress travels apart from results and may come late, so it names its job by the ticket that came with it. */
type OnTicket = (ticket: number, fraction: number, curve?: CurvePoint[]) => void;

/** A performer as a worker exposes it: it opens the data for itself. */
export class PoolMember<Opening> {
  private performer!: Performer;
  private onProgress?: OnTicket;

  constructor(private readonly opener: (opening: Opening) => Promise<Dataset>) {}

  async open(opening: Opening, onProgress?: OnTicket): Promise<void> {
    this.performer = new Performer(await this.opener(opening));
    this.onProgress = onProgress;
  }

  survey(request: SurveyRequest): Promise<Survey> {
    return this.performer.survey(request);
  }

  perform(job: Job, ticket = 0): Promise<Outcome> {
    return this.performer.perform(job, (fraction, curve) => this.onProgress?.(ticket, fraction, curve));
  }

  cancel(): void {
    this.performer.cancel();
  }
}
