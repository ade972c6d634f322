import { proxy, wrap, type Remote } from "comlink";
import type { Source } from "../../data/source.ts";
import type { Hand } from "../../studies/conduct.ts";
import type { CurvePoint, Job, Outcome } from "../../studies/job.ts";
import type { OnProgress } from "../../studies/perform/performer.ts";
import type { BrowserOpening, PoolMember } from "../../studies/perform/pool-member.ts";
import type { Survey, SurveyRequest } from "../../studies/perform/survey.ts";

const DIED =
  "A worker stopped, perhaps for lack of memory. What was done is kept: try again, with fewer samples if it happens again.";

/** One worker of the pool, which holds the data. */
class Member implements Hand {
  readonly ready: Promise<Member>;
  /** Set once it has died, or failed to open the data. */
  broken = false;
  private readonly worker = new Worker(new URL("../../../workers/pool.ts", import.meta.url), {
    type: "module",
  });
  private readonly remote: Remote<PoolMember<BrowserOpening>> = wrap(this.worker);
  private readonly waiting = new Set<(problem: Error) => void>();
  private ticket = 0;
  private onProgress?: OnProgress;

  constructor(source: Source) {
    this.worker.addEventListener("error", () => this.close());
    const relay = (ticket: number, fraction: number, curve?: CurvePoint[]) => {
      if (ticket === this.ticket) this.onProgress?.(fraction, curve);
    };
    this.ready = this.unlessClosed(this.remote.open({ source, base: document.baseURI }, proxy(relay))).then(
      () => this,
    );
    this.ready.catch(() => this.close());
  }

  survey(request: SurveyRequest): Promise<Survey> {
    return this.unlessClosed(this.remote.survey(request));
  }

  perform(job: Job, onProgress: OnProgress): Promise<Outcome> {
    this.onProgress = onProgress;
    return this.unlessClosed(this.remote.perform(job, ++this.ticket));
  }

  cancel(): void {
    void this.remote.cancel();
  }

  close(): void {
    this.broken = true;
    this.worker.terminate();
    for (const reject of this.waiting) reject(new Error(DIED));
  }

  private unlessClosed<T>(answer: Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      if (this.broken) return reject(new Error(DIED));
      this.waiting.add(reject);
      answer.then(resolve, reject).finally(() => this.waiting.delete(reject));
    });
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
    const survey = this.withHands(1, async ([first]) => {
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

  async withHands<T>(count: number, task: (hands: Promise<Member>[]) => Promise<T>): Promise<T> {
    clearTimeout(this.idle);
    this.members = this.members.filter(({ broken }) => !broken);
    while (this.members.length < count) this.members.push(new Member(this.source));
    this.users++;
    try {
      return await task(this.members.slice(0, count).map(({ ready }) => ready));
    } finally {
      if (--this.users === 0) this.idle = setTimeout(() => this.close(), IDLE_MILLISECONDS);
    }
  }

  close(): void {
    for (const member of this.members.splice(0)) member.close();
  }
}
