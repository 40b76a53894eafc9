import type { AreaHandlers } from '../context';

export const benchHandlers: AreaHandlers<'bench'> = () => ({});
