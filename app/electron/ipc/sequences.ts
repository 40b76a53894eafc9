import type { AreaHandlers } from '../context';

export const sequencesHandlers: AreaHandlers<'sequences'> = () => ({});
