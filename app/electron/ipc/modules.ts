import type { AreaHandlers } from '../context';

export const modulesHandlers: AreaHandlers<'modules'> = () => ({});
