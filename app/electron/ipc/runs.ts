import type { AreaHandlers } from '../context';

export const runsHandlers: AreaHandlers<'runs'> = () => ({});
