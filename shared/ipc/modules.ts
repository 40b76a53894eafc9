import type { AreaSpec } from './define';

export const modulesIpc = {
  calls: {},
  events: {},
} satisfies AreaSpec;
