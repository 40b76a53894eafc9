export { LiveScreen as live } from '../live/LiveScreen';
export { MotionScreen as motion } from '../motion/MotionScreen';
export { RunsScreen as runs } from '../runs/RunsScreen';
export { ScanScreen as scan } from '../scan/ScanScreen';
export { SequencesScreen as sequences } from '../sequences/SequencesScreen';
