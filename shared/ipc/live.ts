import type { AreaSpec } from './define';

export const liveIpc = {
  calls: {},
  events: {},
} satisfies AreaSpec;
