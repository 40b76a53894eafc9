import type { Channel } from './channel';

export interface Capabilities {
  streams: number;
  buffers: number;
  triggers: number;
}

/** Each is 0 where the product or its firmware has none. */
export async function readCapabilities(channel: Channel, signal?: AbortSignal): Promise<Capabilities> {
  const streams = (await channel.settingIfAny(['stream.numstreams'], signal)) ?? 0;
  const buffers = (await channel.settingIfAny(['stream.numbufs'], signal)) ?? 0;
  const show = await channel.send('trigger show', { signal, allowRejection: true });
  return { streams, buffers, triggers: show.accepted ? show.data.split(' ').length : 0 };
}
