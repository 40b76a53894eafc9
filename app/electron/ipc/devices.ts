import type { AreaHandlers } from '../context';

export const devicesHandlers: AreaHandlers<'devices'> = () => ({});
