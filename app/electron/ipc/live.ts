import type { AreaHandlers } from '../context';

export const liveHandlers: AreaHandlers<'live'> = () => ({});
