import * as z from 'zod';
import { nameSchema } from '../bench/fields';
import { previewRequestSchema, type Preview } from '../profiles/preview';
import { profileSchema, type Profile } from '../profiles/profile';
import { call, type AreaSpec } from './define';

export const profilesIpc = {
  calls: {
    /** Reads one channel of a profile that is being edited. */
    preview: call(previewRequestSchema.extend({ line: nameSchema })).returns<Preview>(),
    /** Asks for the file. */
    load: call(z.void()).returns<Profile | undefined>(),
    save: call(profileSchema).returns<string | undefined>(),
  },
  events: {},
} satisfies AreaSpec;
