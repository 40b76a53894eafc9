export type { Axis, AxisStatus, MoveOptions, WaitOptions } from '../motion/axis';
