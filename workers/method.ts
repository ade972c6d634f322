import { expose } from "comlink";
import { LESSONS } from "../src/app/method/lessons/lessons.ts";

expose(LESSONS);
