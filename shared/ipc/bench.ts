import type { AreaSpec } from './define';

export const benchIpc = {
  calls: {},
  events: {},
} satisfies AreaSpec;
