import type { AreaSpec } from './define';

export const runsIpc = {
  calls: {},
  events: {},
} satisfies AreaSpec;
