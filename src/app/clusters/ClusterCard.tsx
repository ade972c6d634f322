import { useState, type CSSProperties } from "react";
import { count, grouped, list } from "../../data/wording.ts";
import { clusterColor } from "../../figures/theme.ts";
import type { ClusterSummary, Description, Members } from "../../session/clusters/describe.ts";
import { LONGEST_NAME, renamed, separated } from "../../session/clusters/naming.ts";
import { percent } from "../../session/clusters/traits.ts";
import { Button } from "../kit/Button.tsx";
import { useStore } from "../store.ts";
import { MeanCurve } from "./MeanCurve.tsx";
import { editNaming } from "./naming-history.ts";
import { Picture } from "./Picture.tsx";
import { focusRow, pickCluster } from "./selection.ts";
import { useClusters } from "./state.ts";
import { TraitLine } from "./TraitLine.tsx";

interface Props {
  description: Description;
  summary: ClusterSummary;
  /** Among the description's clusters. */
  place: number;
  /** The cluster that waits for another to be merged into. */
  merging?: ClusterSummary;
  onMerge(): void;
}

const FIRST_TRAITS = 4;

export function ClusterCard({
  description: { kind, profile, clusters },
  summary,
  place,
  merging,
  onMerge,
}: Props) {
  const { cluster, name, parts, size, share, confidence, traits, typical, doubtful, mostly } = summary;
  const picked = useClusters((state) => state.picked?.cluster === cluster);
  const [more, setMore] = useState(false);
  const style = { "--cluster": clusterColor(cluster), "--share": `${100 * share}%` } as CSSProperties;
  const hasColumns = kind === "table" || kind === "counts";
  return (
    <li className={picked ? "card cluster-card picked" : "card cluster-card"} style={style} aria-label={name}>
      <div className="cluster-head">
        <NameField cluster={cluster} />
        {!merging && (
          <Button variant="quiet" aria-pressed={picked} onClick={() => pickCluster(cluster)}>
            Select
          </Button>
        )}
        <Button
          variant={merging && merging !== summary ? "primary" : "quiet"}
          disabled={clusters.length < 2 && parts.length < 2}
          onClick={onMerge}
        >
          {!merging ? "Merge…" : merging === summary ? "Cancel" : "Merge here"}
        </Button>
      </div>
      <p className="cluster-facts">
        <span>
          <strong>{count(size, "sample")}</strong> ({percent(share)})
        </span>
        {confidence !== undefined && (
          <span title="The members' mean: 0 is midway between two clusters, and 1 has no rival in sight.">
            confidence {confidence.toFixed(2)}
          </span>
        )}
        {mostly && (
          <span title="Its largest true class.">
            {percent(mostly.share)} class {mostly.name}
          </span>
        )}
        <SelectedShare parts={parts} size={size} />
      </p>
      <div className="cluster-share" />
      {merging === summary && (
        <p className="help">Press “Merge here” on the cluster that this one should join.</p>
      )}
      {parts.length > 1 && (
        <p className="help">
          Merged from clusters {list(parts.map(String))}.{" "}
          <Button
            variant="quiet"
            className="in-text"
            onClick={() => editNaming((naming) => separated(naming, cluster))}
          >
            Separate
          </Button>
        </p>
      )}
      {(profile.kind === "curves" || profile.kind === "tracks") && (
        <MeanCurve profile={profile} place={place} />
      )}
      {hasColumns &&
        traits
          .slice(0, more ? undefined : FIRST_TRAITS)
          .map((trait) => <TraitLine key={trait.field} trait={trait} />)}
      {hasColumns && traits.length > FIRST_TRAITS && (
        <Button variant="quiet" className="in-text more" aria-expanded={more} onClick={() => setMore(!more)}>
          {more ? "Fewer" : `${traits.length - FIRST_TRAITS} more`}
        </Button>
      )}
      {hasColumns && traits.length === 0 && clusters.length > 1 && (
        <p className="help">
          No column’s mean sets it apart by more than chance would. It may differ in how the columns vary
          together.
        </p>
      )}
      <MemberLine label="Typical" members={typical} />
      {kind === "pictures" && <MemberLine label="Doubtful" members={doubtful} />}
    </li>
  );
}

function NameField({ cluster }: { cluster: number }) {
  const name = useStore((state) => state.naming.names[cluster] ?? "");
  const [typed, setTyped] = useState<string>();
  function commit() {
    if (typed !== undefined) editNaming((naming) => renamed(naming, cluster, typed));
    setTyped(undefined);
  }
  return (
    <label className="cluster-name">
      <span className="cluster-number">{cluster}</span>
      <input
        type="text"
        aria-label={`Name of cluster ${cluster}`}
        placeholder={`Name cluster ${cluster}…`}
        maxLength={LONGEST_NAME}
        value={typed ?? name}
        onChange={({ target }) => setTyped(target.value)}
        onBlur={commit}
        onKeyDown={({ key }) => (key === "Enter" ? commit() : key === "Escape" && setTyped(undefined))}
      />
    </label>
  );
}

function SelectedShare({ parts, size }: { parts: number[]; size: number }) {
  const counts = useClusters((state) => state.found?.byCluster);
  const own = parts.reduce((all, part) => all + (counts?.[part] ?? 0), 0);
  return own > 0 && <span className="cluster-selected">{own === size ? "all" : grouped(own)} selected</span>;
}

/** The table of rows reaches every sample by keyboard, so these many small buttons stay out of the tab order. */
function MemberLine({ label, members: { rows, ids, pictures } }: { label: string; members: Members }) {
  if (!pictures && !ids?.length) return null;
  return (
    <div className="cluster-members">
      <span>{label}</span>
      <div className={pictures ? "member-pictures" : "member-ids"}>
        {rows.slice(0, pictures ? undefined : 4).map((row, i) => (
          <button
            key={row}
            type="button"
            tabIndex={-1}
            aria-label={ids?.[i] || `${label} member ${i + 1}`}
            onClick={() => focusRow(row)}
          >
            {pictures ? <Picture pictures={pictures} index={i} /> : ids?.[i]}
          </button>
        ))}
      </div>
    </div>
  );
}
