import { sha256 } from "@noble/hashes/sha2";
import { bytesToHex } from "@noble/hashes/utils";
import type { KnownFile } from "./catalogue.ts";

/** The size is compared first, so other files cost nothing. Web Crypto would not do: plain-HTTP hosts lack it. */
export async function isKnownFile(blob: Blob, known: KnownFile): Promise<boolean> {
  return (
    blob.size === known.bytes && bytesToHex(sha256(new Uint8Array(await blob.arrayBuffer()))) === known.sha256
  );
}
