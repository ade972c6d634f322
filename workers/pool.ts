import { expose } from "comlink";
import { openInBrowser, PoolMember } from "../src/studies/perform/pool-member.ts";

expose(new PoolMember(openInBrowser));
