// A file from a folder is named by its path, which begins with that folder.

/** Whether a path, from a folder or an archive, is of the system's own files. */
export function isHidden(path: string): boolean {
  return /(?:^|\/)(?:\.[^./]|__MACOSX|Thumbs\.db$|desktop\.ini$)/.test(path);
}

/** What the user opened: each folder once, and the files that came by themselves. */
export function openedNames(files: readonly { name: string }[]): string[] {
  const folders = new Set<string>();
  return files.flatMap(({ name }) => {
    const [folder, inside] = name.split("/", 2);
    if (inside === undefined) return name;
    return folders.has(folder) ? [] : (folders.add(folder), folder);
  });
}

export function titleOf(files: readonly { name: string }[]): string {
  const names = openedNames(files);
  return names.length > 2 ? `${names[0]} and ${names.length - 1} more` : names.join(" and ");
}

/** A hint only: pictures are known by their content. */
export function isNamedAsPicture(path: string): boolean {
  return /\.(?:png|jpe?g|p[gpn]m|bmp|tiff?)$/i.test(path);
}
