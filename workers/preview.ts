import { expose } from "comlink";
import { holdLock } from "../src/app/worker-side.ts";
import { Previewer } from "../src/data/preview.ts";

holdLock();
expose(new Previewer());
