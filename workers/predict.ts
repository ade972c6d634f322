import { expose } from "comlink";
import { holdLock } from "../src/app/worker-side.ts";
import { predictedFiles } from "../src/session/stored/predicted-files.ts";

holdLock();
expose({ predictedFiles });
