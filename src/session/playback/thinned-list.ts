/** A list that never outgrows its capacity: when full it drops every other entry, and takes half as many from then on. */
export class ThinnedList<T> {
  items: T[] = [];
  /** It keeps one in this many. */
  stride = 1;
  private offered = 0;

  constructor(private readonly capacity: number) {}

  add(item: T): void {
    if (this.offered++ % this.stride === 0) this.items.push(item);
    if (this.items.length <= this.capacity) return;
    this.items = this.items.filter((_, i) => i % 2 === 0);
    this.stride *= 2;
  }

  copy(): ThinnedList<T> {
    return Object.assign(new ThinnedList<T>(this.capacity), this, { items: [...this.items] });
  }
}
