import { titleOf } from "../data/file-names.ts";
import type { Variable } from "../data/readers/variable.ts";
import { InputError } from "../engine/errors.ts";
import type { Member } from "./member.ts";
import { pictureFormat } from "./pictures/signatures.ts";

/** Of a folder's files, at least this share are pictures when it is a folder of pictures. */
const PICTURE_SHARE = 1 / 3;

function isEnviHeader(start: string): boolean {
  return /^(?:\xef\xbb\xbf)?ENVI[ \t]*[\r\n]/.test(start);
}

/** Files that mean something only together. */
export interface FileSet {
  /** What to call them, where that is not the first one's name. */
  name?: string;
  /** Their places among those given, in order. */
  members: number[];
  read(): Promise<Variable[]>;
}

/** Finds a set of pictures, or ENVI headers with their numbers. `whole` says that all the files are one folder's. */
export function fileSets(files: readonly Member[], whole = false): FileSet[] {
  const places = [...files.keys()];
  const at = (place: number) => files[place];
  const headers = places.filter((place) => isEnviHeader(at(place).start));
  const pictures = places.filter((place) => pictureFormat(at(place).start)).length;
  if (headers.length > 0)
    return headers.map((header) =>
      enviSet(
        header,
        places.filter((place) => !headers.includes(place)),
        at,
      ),
    );

  // A file that came beside a folder, such as a table of labels, is no stray in it.
  const members = places.filter(
    (place) => whole || at(place).name.includes("/") || pictureFormat(at(place).start),
  );
  if (pictures < Math.max(2, PICTURE_SHARE * members.length)) return [];
  return [
    {
      name: titleOf(members.map(at)),
      members,
      read: async () => (await import("./pictures/folder.ts")).readPictures(members.map(at)),
    },
  ];
}

function enviSet(header: number, others: readonly number[], at: (place: number) => Member): FileSet {
  const withoutEnding = (name: string) => name.replace(/\.[^./]*$/, "");
  const stem = withoutEnding(at(header).name);
  // Beside the numbers there may be a thumbnail or statistics of the same name.
  const [body] = others
    .filter((place) => [at(place).name, withoutEnding(at(place).name)].includes(stem))
    .sort((a, b) => at(b).size - at(a).size);
  return {
    members: body === undefined ? [header] : [header, body].sort((a, b) => a - b),
    async read() {
      if (body === undefined)
        throw new InputError(
          "it is an ENVI header. Open it together with the file of the same name that holds the numbers.",
        );
      const { readEnvi } = await import("./scene/envi.ts");
      return [await readEnvi(at(header), at(body))];
    },
  };
}
