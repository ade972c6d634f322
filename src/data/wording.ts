/** A user's text on one line, and unable to steer a terminal. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, " ");
}

/** A user's text inside a message. */
export function quote(text: string | number): string {
  const plain = oneLine(String(text));
  return `"${plain.length > 40 ? `${plain.slice(0, 39)}…` : plain}"`;
}

/** 70000 as "70,000". The language's own formatter takes 40 ms to start, which the opening page cannot spare. */
export function grouped(amount: number): string {
  return String(Number(amount.toFixed(3))).replace(/^\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ","));
}

export function count(amount: number, one: string, many = `${one}s`): string {
  return `${grouped(amount)} ${amount === 1 ? one : many}`;
}

export function list(items: readonly string[], most = 6): string {
  const rest = items.length > most ? ` and ${items.length - most} more` : "";
  return items.slice(0, most).join(", ") + rest;
}
