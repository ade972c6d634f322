import { expose } from "comlink";
import { holdLock, loadAsset } from "../src/app/worker-side.ts";
import { openSource, type Source } from "../src/data/source.ts";
import { DEFAULT_SETTINGS } from "../src/run/settings.ts";
import { PoolMember } from "../src/studies/jobs/pool-member.ts";

holdLock();
expose(
  new PoolMember((source: Source) => openSource(source, { generator: DEFAULT_SETTINGS, seed: 0, loadAsset })),
);
