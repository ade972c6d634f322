import { proxy, transfer } from "comlink";
import type { Packed } from "../../data/packed.ts";
import type { Source } from "../../data/source.ts";
import type { StudyWorker } from "../../studies/study-runner.ts";
import type { CurvePoint, Job, Outcome } from "../../studies/job.ts";
import type { OnProgress } from "../../studies/jobs/job-runner.ts";
import type { Survey, SurveyRequest } from "../../studies/jobs/survey.ts";
import { connect } from "../connection.ts";
import type { PoolService } from "./pool-service.ts";

/** One worker of the pool, which holds the data. */
class Member implements StudyWorker {
  readonly ready: Promise<Member>;
  readonly connection = connect<PoolService>(
    new Worker(new URL("../../../workers/pool.ts", import.meta.url), { type: "module" }),
  );
  private ticket = 0;
  private onProgress?: OnProgress;

  /** It parses the data only if there is no `elder` to take it from. */
  constructor(source: Source, elder?: Member) {
    const relay = proxy((ticket: number, fraction: number, curve?: CurvePoint[]) => {
      if (ticket === this.ticket) this.onProgress?.(fraction, curve);
    });
    const opened = elder
      ? elder.give().then((packed) => this.connection.call((member) => member.take(packed, relay)))
      : this.connection.call((member) => member.open(source, relay));
    this.ready = opened.then(() => this);
    this.ready.catch(() => this.connection.close());
  }

  private async give(): Promise<Packed> {
    await this.ready;
    const { packed, buffers } = await this.connection.call((member) => member.give());
    return transfer(packed, buffers);
  }

  survey(request: SurveyRequest): Promise<Survey> {
    return this.connection.call((member) => member.survey(request));
  }

  run(job: Job, onProgress: OnProgress): Promise<Outcome> {
    this.onProgress = onProgress;
    return this.connection.call((member) => member.run(job, ++this.ticket));
  }

  cancel(): void {
    // It can fail only by the worker's death, which leaves nothing to cancel.
    this.connection.call((member) => member.cancel()).catch(() => {});
  }
}

/** Workers that are not needed for this long give their memory back. */
const IDLE_MILLISECONDS = 60_000;

/** The workers for one data set. They start when they are needed, and a broken one is replaced. */
export class Pool {
  private members: Member[] = [];
  private idle?: ReturnType<typeof setTimeout>;
  private users = 0;
  private readonly surveys = new Map<string, Survey>();
  private pending?: { key: string; survey: Promise<Survey> };

  constructor(readonly source: Source) {}

  known(request: SurveyRequest): Survey | undefined {
    return this.surveys.get(JSON.stringify(request));
  }

  /** A new request drops one that is still under way. */
  survey(request: SurveyRequest): Promise<Survey> {
    const key = JSON.stringify(request);
    const known = this.surveys.get(key);
    if (known) return Promise.resolve(known);
    if (this.pending?.key === key) return this.pending.survey;
    const survey = this.withWorkers(1, async ([first]) => {
      const member = await first;
      member.cancel();
      const found = await member.survey(request);
      this.surveys.set(key, found);
      return found;
    }).finally(() => {
      if (this.pending?.survey === survey) this.pending = undefined;
    });
    this.pending = { key, survey };
    return survey;
  }

  async withWorkers<T>(count: number, task: (workers: Promise<Member>[]) => Promise<T>): Promise<T> {
    clearTimeout(this.idle);
    this.members = this.members.filter(({ connection }) => connection.alive);
    while (this.members.length < count) this.members.push(new Member(this.source, this.members[0]));
    this.users++;
    try {
      return await task(this.members.slice(0, count).map(({ ready }) => ready));
    } finally {
      if (--this.users === 0) this.idle = setTimeout(() => this.close(), IDLE_MILLISECONDS);
    }
  }

  close(): void {
    for (const member of this.members.splice(0)) member.connection.close();
  }
}
