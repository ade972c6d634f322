import { checkLimit } from "../limits.ts";

/** A typed array that grows with what a file holds, never with what it declares. */
export class NumberList<Values extends Int32Array | Float32Array | Float64Array> {
  length = 0;
  private values: Values;

  constructor(private readonly Type: new (length: number) => Values) {
    this.values = new Type(8);
  }

  push(value: number): void {
    if (this.length === this.values.length) {
      checkLimit("values", this.length + 1);
      const longer = new this.Type(Math.ceil(1.5 * this.length));
      longer.set(this.values);
      this.values = longer;
    }
    this.values[this.length++] = value;
  }

  toArray(): Values {
    return this.values.slice(0, this.length) as Values;
  }
}
