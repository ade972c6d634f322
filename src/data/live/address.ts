import { InputError } from "../../engine/errors.ts";
import type { LiveSource } from "./live.ts";

/** The address that a user typed, in full. */
export function parseAddress(text: string): string {
  const url = URL.canParse(text.trim()) ? new URL(text.trim()) : undefined;
  if (!url || !/^(?:ws|http)s?:$/.test(url.protocol))
    throw new InputError(
      "Start the address with ws:// or wss:// for a WebSocket, or with http:// or https:// for Server-Sent Events.",
    );
  if (url.username || url.password)
    throw new InputError(
      "A browser does not send a name and password in such an address. Put a token after a ? instead.",
    );
  url.hash = "";
  return url.href;
}

/** What the source is called in the page, in links and in files. A query is left out, as it may hold a secret. */
export function liveName({ address, piped }: LiveSource): string {
  return piped ? "standard input" : address.split("?")[0];
}
