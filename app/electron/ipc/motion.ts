import type { AreaHandlers } from '../context';

export const motionHandlers: AreaHandlers<'motion'> = () => ({});
