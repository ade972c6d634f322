import { expose } from "comlink";
import { Previewer } from "../src/data/preview.ts";

expose(new Previewer());
