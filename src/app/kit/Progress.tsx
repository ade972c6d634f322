interface Props {
  label: string;
  /** From 0 to 1; left out while the end is unknown. */
  fraction?: number;
  /** Shown opposite the label, such as the time left. */
  detail?: string;
}

export function Progress({ label, fraction, detail }: Props) {
  const percent = fraction === undefined ? undefined : 100 * Math.max(0, Math.min(1, fraction || 0));
  return (
    <div className="progress">
      <div className="progress-text">
        <span>{label}</span>
        <span>{detail}</span>
      </div>
      <div
        className="progress-track"
        role="progressbar"
        aria-label={label}
        aria-valuenow={percent && Math.round(percent)}
      >
        {percent === undefined ? <div className="unknown" /> : <div style={{ width: `${percent}%` }} />}
      </div>
    </div>
  );
}
