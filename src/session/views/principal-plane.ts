import { principalComponents, projectionOf, type Projection } from "../../engine/features/projection.ts";
import { subtractFromRows } from "../../linalg/elementwise.ts";
import type { Matrix } from "../../linalg/matrix.ts";
import { dots } from "../../linalg/product.ts";
import type { Work } from "../../linalg/work.ts";

/** The first two principal components of the samples on display. It is fitted again only when it has gone stale. */
export class PrincipalPlane {
  private projection?: Projection;
  private variance = 0;
  private reach = 1;

  *show(features: Matrix, newSpace: boolean): Work<void> {
    if (this.projection && !newSpace && meanSquare(this.place(features)) > this.variance / 2) return;
    this.projection = projectionOf(yield* principalComponents(features, 2, true), 2, 0);
    this.reach = 1;
    this.reach = 1.2 * this.place(features).reduce((most, value) => Math.max(most, Math.abs(value)), 1e-3);
    this.variance = meanSquare(this.place(features));
  }

  /** Data of rank 1 or 0 keeps 0 for the components that it lacks. */
  place(points: Matrix): Float32Array {
    const xy = new Float32Array(2 * points.rows);
    if (!this.projection) return xy;
    const { cols, data } = subtractFromRows(dots(points, this.projection.basis), this.projection.origin);
    data.forEach((value, i) => (xy[2 * Math.floor(i / cols) + (i % cols)] = value / this.reach));
    return xy;
  }
}

function meanSquare(values: Float32Array): number {
  return values.reduce((sum, value) => sum + value * value, 0) / values.length;
}
