import { useMemo } from "react";
import { profileFigure } from "../../figures/clusters/profile.ts";
import type { Description } from "../../session/clusters/describe.ts";
import { metadata } from "../explore/state.ts";
import { FigureCard } from "../kit/FigureCard.tsx";
import { colorBy } from "./selection.ts";

const CAPTIONS = {
  columns:
    "Each cluster's mean in the columns that set it apart, in the file's units. Click a row to colour the map by it.",
  curves: "Each cluster's mean curve.",
  tracks: "How each cluster's points move, on average, from the first frame on.",
  pictures: "Each cluster's mean picture.",
};

export function ProfileCard({ description }: { description: Description }) {
  const { profile, clusters } = description;
  const figure = useMemo(() => profileFigure(description), [description]);
  const rows = profile.kind === "columns" ? profile.rows : undefined;
  const height = rows ? Math.max(200, 90 + 20 * rows.length) : 300;
  return (
    <FigureCard
      title={figure.title}
      caption={CAPTIONS[profile.kind]}
      figure={figure}
      metadata={metadata}
      height={height}
      onPick={rows && ((target) => colorBy(rows[Math.floor(target / (clusters.length + 1))].field))}
    />
  );
}
