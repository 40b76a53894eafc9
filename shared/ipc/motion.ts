import type { AreaSpec } from './define';

export const motionIpc = {
  calls: {},
  events: {},
} satisfies AreaSpec;
