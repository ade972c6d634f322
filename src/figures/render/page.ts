import type { Mark } from "../figure.ts";

/** A figure that has been laid out, and is ready to become a file. */
export interface Page {
  title: string;
  description: string;
  /** In the marks' units. */
  width: number;
  height: number;
  /** The length of a unit on paper. Without it, a unit is a pixel. */
  millimetres?: number;
  font: string;
  background: string;
  marks: Mark[];
}
