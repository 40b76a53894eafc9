import { profileSchema, type Profile } from './profile';

/** The editor's words for a profile's keys, where they differ. */
const WORDS: Record<string, string> = {
  gain: 'multiplier',
  range: 'allowed range',
  missing: 'list of replies that are no measurement',
  on: 'command for on',
  off: 'command for off',
  start: 'command on connecting',
  end: 'command before closing',
  field: 'label to look for',
};

/** The first thing that keeps a profile from being saved, with the channel named by its label. */
export function profileProblem(profile: Profile): string | undefined {
  const [issue] = profileSchema.safeParse(profile).error?.issues ?? [];
  if (!issue) return undefined;
  const [first, index, inner] = issue.path;
  const channel = (first === 'inputs' || first === 'outputs') && profile[first][Number(index)];
  const key = String((channel ? inner : first) ?? '');
  const whose = channel ? `"${channel.label}"` : 'The profile';
  return `${whose}${key && `: its ${WORDS[key] ?? key}`} ${issue.message}.`;
}
