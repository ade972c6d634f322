import { fstatSync, statSync } from "node:fs";
import { open, type FileHandle } from "node:fs/promises";
import { resolve } from "node:path";
import { failedWriting } from "./out.ts";

/** Where the labels end in a file. */
export interface Written {
  path: string;
  bytes: number;
}

/** Where a stream's labels go as they come: a file, standard output, or nowhere. */
export class LabelSink {
  private file?: FileHandle;
  private begun = false;

  /** If the `earlier` labels went to this file too, it is cut back to them and continued. */
  constructor(
    private readonly path: string | undefined,
    private readonly silent: boolean,
    private readonly earlier?: Written | true,
  ) {}

  /** The header is written once, and not in the middle of a file that is continued. */
  async write(header: string, lines: string): Promise<void> {
    const { path } = this;
    const opening = !this.begun;
    this.begun = true;
    if (path !== undefined) return this.append(path, header, lines).catch(failedWriting(path));
    if (this.silent) return;
    const continued = this.earlier && fstatSync(1).isFile() && fstatSync(1).size > 0;
    await new Promise((done) => process.stdout.write(opening && !continued ? header + lines : lines, done));
  }

  /** Makes sure that the labels so far are on the disk, and tells where they end. */
  async settle(): Promise<Written | undefined> {
    const { file, path, earlier } = this;
    if (!file || !path) return typeof earlier === "object" ? earlier : undefined;
    const stats = await file.stat();
    if (!stats.isFile()) return undefined;
    await file.sync();
    return { path: resolve(path), bytes: stats.size };
  }

  async close(): Promise<void> {
    await this.file?.close();
  }

  /** The file is opened with the first labels, so that a stream that is refused leaves an earlier result as it was. */
  private async append(path: string, header: string, lines: string): Promise<void> {
    if (this.file) return this.file.appendFile(lines);
    const { earlier } = this;
    const kept = typeof earlier === "object" && earlier.path === resolve(path) ? earlier.bytes : 0;
    const size = statSync(path, { throwIfNoEntry: false })?.size ?? 0;
    this.file = await open(path, kept && size ? "a" : "w");
    if (kept && size > kept) await this.file.truncate(kept);
    await this.file.appendFile(kept && size ? lines : header + lines);
  }
}
