import { expect, test } from "vitest";
import { fromRows } from "../../linalg/matrix.ts";
import { complete } from "../../linalg/work.ts";
import { adjustedRand } from "../metrics.ts";
import { byGaps, byVariance, cutTree } from "./merge-tree.ts";
import { countVotes, weigh } from "./vote.ts";

const ballot = (text: string) => Int32Array.from(text, Number);

test("ballots mend each other's slips, however they number their clusters", () => {
  const ballots = ["100011112222", "111122200000", "222200001121"].map(ballot);
  const { labels, support } = countVotes(ballots, [0.4, 0.3, 0.3], 3);
  expect(adjustedRand(labels, ballot("000011112222"))).toBe(1);
  expect([...support.keys()].filter((i) => support[i] < 0.99)).toEqual([0, 7, 10]);
});

test("one ballot that fits far better outweighs many that agree", () => {
  const ballots = ["00001111", ...Array<string>(20).fill("01010101")].map(ballot);
  const weights = weigh(
    ballots.map((_, i) => ({
      gain: i ? 0 : 1,
      leadingGain: i ? 0 : 1,
      explained: 1,
      cuts: { codes: 0.1, distances: 0.1 },
      tied: false,
    })),
  );
  expect(countVotes(ballots, weights, 2).labels).toEqual(ballots[0]);
});

test("in a mixed table, a ballot gains nothing by cutting no link", () => {
  const scored = (explained: number, cut: number) => ({
    gain: 1,
    leadingGain: 1,
    explained,
    cuts: { codes: cut, distances: cut },
    tied: false,
  });
  const scores = [scored(1.1, 0.03), scored(1, 0)];
  expect(weigh(scores, true)[0]).toBeGreaterThan(0.9);
  expect(weigh(scores)[0]).toBeLessThan(0.1);
});

test("Ward's method halves a long group where single linkage sets a small one apart", () => {
  const centres = fromRows([[0], [1], [2], [3], [6]]);
  const pieceOf = Int32Array.from({ length: 405 }, (_, i) => Math.floor(i / 100));
  const cut = (grow: typeof byGaps) =>
    cutTree(complete(grow(pieceOf, centres)), 2).filter((_, i) => i % 100 === 0);
  expect([cut(byVariance), cut(byGaps)]).toEqual([ballot("00111"), ballot("00001")]);
});
