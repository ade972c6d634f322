const NUMBER = String.raw`[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
const RANGE = new RegExp(String.raw`^(${NUMBER})\s*(?:\.\.|to)\s*(${NUMBER})$`);
const COMPARISON = new RegExp(String.raw`^(<=|>=|<|>|=|!=?|)\s*(${NUMBER})$`);

/** A number as the table shows it. Features are held in single precision, whose last digits mean nothing. */
export function shownNumber(value: number): number {
  return Math.fround(value) === value && !Number.isInteger(value) ? Number(value.toPrecision(7)) : value;
}

/** From "> 100", "10..20", "5" or "!0"; undefined for any other text. A missing cell passes none. */
export function numberFilter(given: string): ((value: number) => boolean) | undefined {
  const text = given.trim().toLowerCase().replaceAll("−", "-");
  const [, from, to] = RANGE.exec(text) ?? [];
  const [, sign, bound] = COMPARISON.exec(text) ?? [];
  const compared = (limit: number) => {
    const single = Math.fround(limit);
    // A whole number is exact as it stands, however large.
    return (value: number) => (value === single && !Number.isInteger(value) ? 0 : value - limit);
  };
  if (from && to) {
    const [low, high] = [compared(Number(from)), compared(Number(to))];
    return (value) => low(value) >= 0 && high(value) <= 0;
  }
  if (!bound) return undefined;
  const over = compared(Number(bound));
  const [below, equal, above] = [/[<!]/.test(sign), /^[<>]?=$|^$/.test(sign), /[>!]/.test(sign)];
  return (value) => (over(value) < 0 ? below : over(value) > 0 ? above : equal && !Number.isNaN(value));
}

/** Text that holds "north", is exactly "=north", or does not hold "!north", in any case. */
export function textFilter(given: string): (text: string) => boolean {
  const [, sign, wanted] = /^([=!]?)\s*(.*)$/s.exec(given.trim().toLowerCase()) ?? [];
  return (text) =>
    sign === "=" ? text.toLowerCase() === wanted : text.toLowerCase().includes(wanted) !== (sign === "!");
}
