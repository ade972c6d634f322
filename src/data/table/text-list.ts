const ROWS_A_PAGE = 1024;

/**
 * A text for each of many rows, in little more memory than the characters: a page of rows is one string. Rows are set
 * in rising order, and may be passed over.
 */
export class TextList {
  private readonly pages: ({ text: string; ends: Uint32Array } | undefined)[] = [];
  private open: (string | undefined)[] = [];
  private openPage = 0;

  set(row: number, text: string): void {
    const page = Math.floor(row / ROWS_A_PAGE);
    if (page !== this.openPage) this.seal();
    this.openPage = page;
    this.open[row % ROWS_A_PAGE] = text;
  }

  /** "" for a row that was not set. */
  at(row: number): string {
    this.seal();
    const page = this.pages[Math.floor(row / ROWS_A_PAGE)];
    const i = row % ROWS_A_PAGE;
    return page && i < page.ends.length ? page.text.slice(i > 0 ? page.ends[i - 1] : 0, page.ends[i]) : "";
  }

  private seal(): void {
    if (this.open.length === 0) return;
    let end = 0;
    const ends = Uint32Array.from(this.open, (text) => (end += text?.length ?? 0));
    // A slice of a string keeps the whole piece of the file alive; a clone does not.
    this.pages[this.openPage] = { text: structuredClone(this.open.join("")), ends };
    this.open = [];
  }
}
