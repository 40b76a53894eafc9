import type { AreaSpec } from './define';

export const devicesIpc = {
  calls: {},
  events: {},
} satisfies AreaSpec;
