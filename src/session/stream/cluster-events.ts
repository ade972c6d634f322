import type { StreamEvent } from "../playback/arrival-log.ts";

// A cluster is either present, and gets samples at its usual rate, or absent, and gets only strays. The Viterbi
// algorithm finds the likeliest course of the two from the gaps between its samples.

/** A cluster with this share of the samples, or this part of an even share, is present however large it once was. */
const AMPLE = { share: 0.05, ofEven: 0.5 };
/** Strays come so many times more rarely. */
const STRAYS_RARER = 50;
/** The log-likelihood that an event must gain. */
const EVENT_COST = 15;
/** Exponential gaps have a mean this many times their geometric mean, which a few long absences hardly move. */
const MEAN_OVER_GEOMETRIC = 1.78;

/** Events as a list from the latest back, which two courses can share. */
interface Course {
  event: StreamEvent;
  before?: Course;
}

/** Where clusters began and ceased to get samples, by the labels from a stream position on. */
export function clusterEvents(labels: ArrayLike<number>, from: number): StreamEvent[] {
  const places: number[][] = [];
  for (let i = 0; i < labels.length; i++) (places[labels[i]] ??= []).push(from + i + 1);
  const ample = Math.min(AMPLE.share, AMPLE.ofEven / places.length);
  return places
    .flatMap((own, cluster) => eventsOf(cluster, own, [from, from + labels.length], ample))
    .sort((a, b) => a.at - b.at);
}

function eventsOf(cluster: number, places: number[], [from, to]: number[], ample: number): StreamEvent[] {
  let logGaps = 0;
  for (let i = 1; i < places.length; i++) logGaps += Math.log(places[i] - places[i - 1]);
  const usual = Math.min(ample, Math.exp(-logGaps / places.length) / MEAN_OVER_GEOMETRIC);
  const [gainOfSample, lossOfWait] = [Math.log(STRAYS_RARER), usual * (1 - 1 / STRAYS_RARER)];
  // The best course that ends present, the best that ends absent, and by how much the first is likelier.
  let present: Course | undefined;
  let absent: Course | undefined;
  let lead = 0;
  let last = from;
  for (const at of places) {
    lead -= lossOfWait * (at - last);
    if (lead < -EVENT_COST) {
      [present, lead] = [{ event: { at, kind: "appeared", cluster }, before: absent }, -EVENT_COST];
    }
    lead += gainOfSample;
    if (lead > EVENT_COST) {
      [absent, lead] = [{ event: { at, kind: "gone", cluster }, before: present }, EVENT_COST];
    }
    last = at;
  }
  const events = [];
  for (let course = lead < lossOfWait * (to - last) ? absent : present; course; course = course.before)
    events.push(course.event);
  return events;
}
