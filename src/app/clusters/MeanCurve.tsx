import { extent, scaleLinear } from "d3";
import type { Profile } from "../../session/clusters/profile.ts";

const [WIDTH, HEIGHT] = [320, 56];

/** A cluster's mean curve, or its mean movement, over those of the others. */
export function MeanCurve({
  profile,
  place,
}: {
  profile: Extract<Profile, { kind: "curves" | "tracks" }>;
  place: number;
}) {
  const lines = profile.means.map((mean) =>
    profile.kind === "curves"
      ? mean.map((y, i) => [profile.places[i], y])
      : mean.flatMap((x, i) => (i % 2 ? [] : [[x - mean[0], mean[1] - mean[i + 1]]])),
  );
  const [x, y] = [
    [2, WIDTH - 2],
    [HEIGHT - 2, 2],
  ].map((pixels, axis) =>
    scaleLinear(extent(lines.flat(), (point) => point[axis]) as [number, number], pixels),
  );
  const points = (line: number[][]) =>
    line.map(([across, up]) => `${x(across).toFixed(1)},${y(up).toFixed(1)}`).join(" ");
  const label = `Its mean ${profile.kind === "curves" ? "curve" : "movement"}, with the other clusters' in grey`;
  return (
    <svg className="mean-curve" viewBox={`0 0 ${WIDTH} ${HEIGHT}`} role="img" aria-label={label}>
      {lines.slice(0, 12).map((line, i) => (
        <polyline key={i} className="all" points={points(line)} />
      ))}
      <polyline className="own" points={points(lines[place])} />
    </svg>
  );
}
