import type { AreaSpec } from './define';

export const scanIpc = {
  calls: {},
  events: {},
} satisfies AreaSpec;
