export function megabytes(bytes: number): string {
  return `${(bytes / 1e6).toFixed(1)} MB`;
}

/** Props for a progress bar; a total of 0 is unknown. */
export function bytesProgress(loaded: number, total: number): { fraction?: number; detail: string } {
  if (loaded >= total) return { detail: loaded > 0 ? megabytes(loaded) : "" };
  return { fraction: loaded / total, detail: `${megabytes(loaded)} of ${megabytes(total)}` };
}
