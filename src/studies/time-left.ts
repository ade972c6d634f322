import type { StudyRunner } from "./study-runner.ts";

/** An estimate, worded no more exactly than it is known. */
export function approximateTime(seconds: number): string {
  if (seconds < 5) return "a few seconds";
  if (seconds < 90) return `about ${5 * Math.round(seconds / 5)} s`;
  return seconds < 5400 ? `about ${Math.round(seconds / 60)} min` : `about ${Math.round(seconds / 3600)} h`;
}

export function describeProgress({ outcomes, plan, secondsLeft }: StudyRunner): string {
  const left = secondsLeft === undefined ? "" : `, ${approximateTime(secondsLeft)} left`;
  return `${outcomes.size} of ${plan.jobs.length} runs${left}`;
}
