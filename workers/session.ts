import { expose } from "comlink";
import { SessionService } from "../src/app/explore/service.ts";
import { holdLock } from "../src/app/worker-side.ts";

holdLock();
expose(new SessionService());
