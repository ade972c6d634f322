import { expose } from "comlink";
import { PoolService } from "../src/app/studies/pool-service.ts";
import { holdLock } from "../src/app/worker-side.ts";

holdLock();
expose(new PoolService());
