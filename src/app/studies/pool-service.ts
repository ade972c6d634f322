import { transfer } from "comlink";
import { movableBuffers, pack, type Packed } from "../../data/packed.ts";
import { openSource, type Source } from "../../data/source.ts";
import { drive } from "../../linalg/work.ts";
import { DEFAULT_SETTINGS } from "../../run/settings.ts";
import { PoolMember, type OnTicket } from "../../studies/jobs/pool-member.ts";
import { loadAsset } from "../worker-side.ts";

// This file runs in the pool's workers.

export class PoolService extends PoolMember {
  async open(source: Source, onProgress: OnTicket): Promise<void> {
    this.hold(await openSource(source, { generator: DEFAULT_SETTINGS, seed: 0, loadAsset }), onProgress);
  }

  /** The data for another worker. It is moved, so the page copies nothing in passing it on. */
  async give(): Promise<{ packed: Packed; buffers: ArrayBuffer[] }> {
    const packed = await drive(pack(this.dataset));
    const buffers = movableBuffers(packed);
    return transfer({ packed, buffers }, buffers);
  }
}
