import { expose } from "comlink";
import { jobServer } from "../src/run/second-thread.ts";

expose(jobServer());
