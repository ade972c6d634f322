export { score, type Scores } from "../engine/metrics.ts";
