import { expose } from "comlink";
import { LESSONS } from "../src/app/method/lessons/lessons.ts";
import { holdLock } from "../src/app/worker-side.ts";

holdLock();
expose(LESSONS);
