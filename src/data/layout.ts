/** What an array of three dimensions can hold. In a stack each slice is a sample; classes is features × samples × classes. */
export const ARRAY_KINDS = ["tracks", "scene", "stack", "classes"] as const;
export type ArrayKind = (typeof ARRAY_KINDS)[number];

/** How to take samples from files. Whatever is left out is guessed, and the guess is stated. */
export interface Layout {
  /** The array or sheet that holds the features. */
  variable?: string;
  /** Whether a sample is a row or a column. */
  orientation?: "rows" | "columns";
  /** Whether a table's first row names its columns. */
  header?: boolean;
  /** A table's decimal mark. */
  decimal?: "point" | "comma";
  /** Where the labels are: a column's name, its number from 1 (−1 is the last), an array's name, or "none". */
  label?: string;
  /** Index of the file that holds only labels. */
  labelsFile?: number;
  /** The columns to leave out, by name or number, in place of those that would be guessed. */
  ignore?: string[];
  /** The pictures' size as "HxW", or "none". */
  image?: string;
  /** Whether a picture's pixels are stored row by row or column by column. */
  pixelOrder?: "rows" | "columns";
  kind?: ArrayKind;
  /** Which of a scene's pixels are clustered when it has a map. */
  pixels?: "labelled" | "all";
}

export interface Reading {
  /** Bytes read so far, and in all. */
  onProgress?: (loaded: number, total: number) => void;
  signal?: AbortSignal;
}
