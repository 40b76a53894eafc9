export { AxisGroup } from '../motion/group';
