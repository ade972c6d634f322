import { expose } from "comlink";
import { sessionService } from "../src/app/explore/service.ts";

expose(sessionService);
