import type { BenchConfig } from '../../../shared/bench/config';
import type { DevicePlace } from '../../../shared/bench/edits';
import { uniqueNames } from '../../../shared/bench/names';
import { findProfile } from '../../../shared/profiles/catalogue';
import {
  freeProfileName,
  originsByLabel,
  type ChannelList,
  type ProfileChange,
} from '../../../shared/profiles/edits';
import { widthOf } from '../../../shared/profiles/modbus';
import { profileAt } from '../../../shared/profiles/problems';
import type { Profile, ProfileInput, ProfileOutput } from '../../../shared/profiles/profile';

type Channel = ProfileInput | ProfileOutput;
type Spot = { list: ChannelList; index: number };

/** A profile while it is being edited. */
export interface Draft extends Omit<ProfileChange, 'place'> {
  /** The channel whose fields are open, or else those of the device. */
  shown: Spot | undefined;
  /** The queries that may go to the instrument. */
  tried: string[];
}

export function startDraft(config: BenchConfig, place: DevicePlace, from: Profile): Draft {
  const present = profileAt(config, place);
  const isPresent = present?.name === from.name;
  const inPlace = isPresent && config.profiles?.includes(present) === true;
  const isCopy = !inPlace && findProfile(config.profiles, from.name) !== undefined;
  const profile = isCopy ? { ...from, name: freeProfileName(config, from.name) } : from;
  const channels: Channel[] = isPresent ? [...from.inputs, ...from.outputs] : [];
  return {
    profile,
    inPlace,
    origins: originsByLabel(present, profile),
    shown: profile.inputs.length > 0 ? { list: 'inputs', index: 0 } : undefined,
    tried: channels.flatMap((channel) => ('query' in channel && channel.query) || []),
  };
}

function withChannels(draft: Draft, list: ChannelList, channels: Channel[]): Draft {
  return { ...draft, profile: { ...draft.profile, [list]: channels } };
}

/** An input starts as the neighbour of the last one, which it most often is. */
function nextChannel(profile: Profile, list: ChannelList, label: string): Channel {
  if (profile.protocol === 'text')
    return list === 'outputs'
      ? { label, command: '', query: '' }
      : { label, query: profile.inputs.at(-1)?.query };
  const last = list === 'inputs' ? profile.inputs.at(-1) : undefined;
  if (!last) return { label, table: 'holding', register: 0 };
  const { table, type, wordOrder, swapBytes } = last;
  return {
    label,
    table,
    type,
    wordOrder,
    swapBytes,
    register: Math.min(0xffff, last.register + widthOf(last)),
  };
}

export function addChannel(draft: Draft, list: ChannelList): Draft {
  const { profile, origins } = draft;
  const channels: Channel[] = profile[list];
  const label = uniqueNames(channels.map((channel) => channel.label))(list === 'inputs' ? 'Input' : 'Output');
  return {
    ...withChannels(draft, list, [...channels, nextChannel(profile, list, label)]),
    origins: { ...origins, [list]: [...origins[list], undefined] },
    shown: { list, index: channels.length },
  };
}

export function replaceChannel(draft: Draft, { list, index }: Spot, channel: Channel): Draft {
  return withChannels(
    draft,
    list,
    draft.profile[list].map((other, at) => (at === index ? channel : other)),
  );
}

/** Then shows the device, so that a double click cannot remove the next channel too. */
export function removeChannel(draft: Draft, { list, index }: Spot): Draft {
  const isKept = (_: unknown, at: number): boolean => at !== index;
  return {
    ...withChannels(draft, list, draft.profile[list].filter(isKept)),
    origins: { ...draft.origins, [list]: draft.origins[list].filter(isKept) },
    shown: undefined,
  };
}
