import { withinLimits } from './checks';
import { homeAxes, moveAxes, moveAxis } from './moves';
import type { AxisUse } from './ownership';
import { TrackedAxis } from './tracked-axis';

/** A named axis with its own moves, each of which is checked before anything moves. */
export class BenchAxis extends TrackedAxis {
  async home(use?: AxisUse): Promise<number> {
    const [position = NaN] = await homeAxes([this], use);
    return position;
  }

  async moveTo(position: number, use?: AxisUse): Promise<number> {
    const [reached = NaN] = await moveAxes([{ axis: this, position }], use);
    return reached;
  }

  /** Sent as an absolute move, so that the place that was checked against the limits is the place it goes to. */
  moveBy(distance: number, use?: AxisUse): Promise<number> {
    return moveAxis(this, ({ position }) => withinLimits(this, this.countFrom(position) + distance), use);
  }
}
