import { expose } from "comlink";
import { runJob } from "../src/engine/jobs.ts";

expose(runJob);
