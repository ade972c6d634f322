import { isHidden } from "../../data/file-names.ts";
import { checkLimit } from "../../data/limits.ts";

/** The same file under its path, which is all that a worker or the browser's storage keeps of its place. */
function atPath(file: File, path: string): File {
  return new File([file], path, { type: file.type, lastModified: file.lastModified });
}

/** The files of a folder that was picked in a dialog. */
export function pickedFiles(files: readonly File[]): File[] {
  return files.flatMap((file) => {
    const path = file.webkitRelativePath;
    return !path ? file : isHidden(path) ? [] : atPath(file, path);
  });
}

/** What was dropped, with folders opened. It must be called during the event, after which the items are gone. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<File[]> {
  const entries = Array.from(items, (item) => item.webkitGetAsEntry()).filter((entry) => entry !== null);
  if (!entries.some((entry) => entry.isDirectory)) return [...files];
  const found: File[] = [];
  async function walk(entry: FileSystemEntry): Promise<void> {
    const path = entry.fullPath.slice(1);
    if (isHidden(path)) return;
    if (entry.isFile) {
      const file = await new Promise<File>((resolve, reject) =>
        (entry as FileSystemFileEntry).file(resolve, reject),
      );
      return checkLimit("files", found.push(atPath(file, path)), "The folder");
    }
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    // A reader gives its entries a hundred at a time.
    for (;;) {
      const some = await new Promise<FileSystemEntry[]>((resolve, reject) =>
        reader.readEntries(resolve, reject),
      );
      if (some.length === 0) return;
      await Promise.all(some.map(walk));
    }
  }
  await Promise.all(entries.map(walk));
  return found.sort((a, b) => (a.name < b.name ? -1 : 1));
}
