import { previewChannel } from '../../../main/profiles/preview';
import { readProfileFile, writeProfileFile } from '../../../main/profiles/profile-file';
import type { AreaHandlers } from '../context';

const filters = [{ name: 'Device profiles', extensions: ['json'] }];

export const profilesHandlers: AreaHandlers<'profiles'> = ({ workbench, dialogs }) => ({
  preview: ({ line, ...request }) => previewChannel(workbench.require(), line, request),
  async load() {
    const path = await dialogs.open({ title: 'Load a profile', filters });
    return path ? readProfileFile(path) : undefined;
  },
  async save(profile) {
    const path = await dialogs.save({ title: 'Save the profile', filters, name: `${profile.name}.json` });
    if (path) await writeProfileFile(path, profile);
    return path;
  },
});
