import type { AreaSpec } from './define';

export const sequencesIpc = {
  calls: {},
  events: {},
} satisfies AreaSpec;
