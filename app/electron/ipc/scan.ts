import type { AreaHandlers } from '../context';

export const scanHandlers: AreaHandlers<'scan'> = () => ({});
