import { expose } from "comlink";
import { serveJob } from "../src/run/second-thread.ts";

expose(serveJob);
