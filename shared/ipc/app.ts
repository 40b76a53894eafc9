import { z } from 'zod';
import type { Fault } from '../errors';
import type { ScreenName } from '../screens';
import { call, event, type AreaSpec } from './define';

export const themeSchema = z.enum(['system', 'light', 'dark']);

export const appIpc = {
  calls: {
    setTheme: call(themeSchema).returns(),
    logError: call(z.string().max(20_000)).returns(),
  },
  events: {
    navigate: event<ScreenName>(),
    /** Something failed that no call from the window was waiting for. */
    fault: event<Fault>(),
  },
} satisfies AreaSpec;
