import { settle, type Work } from "../../linalg/work.ts";
import type { Arguments, Helper, JobName, Result } from "./jobs.ts";

/** Jobs that other threads work through while this one goes on. */
export class Backlog {
  private readonly away: Promise<void>[] = [];

  constructor(private readonly helper: Helper) {}

  send<Name extends JobName>(name: Name, args: Arguments<Name>, use: (result: Result<Name>) => void): void {
    const used = this.helper(name, args).then((result) => use(result as Result<Name>));
    // If the run is dropped, nobody will wait for it.
    used.catch(() => {});
    this.away.push(used);
  }

  /** Waits for all but the latest `left` jobs. */
  *drain(left = 0): Work<void> {
    for (const used of this.away.splice(0, Math.max(0, this.away.length - left))) yield* settle(used);
  }
}
