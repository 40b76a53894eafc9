import { DEMO_PROTOCOL } from '../../main/scan/demo-protocol';
import { PRESETS } from '../../shared/scan/presets';
import { parseProtocol } from '../../shared/scan/protocol';

export const LAB_LATENCY_MS = 16;

const [area, ...sweeps] = PRESETS.filter(({ kind }) => kind === 'imaging');
const points = [
  { stageMm: [40, 40], focusMm: 5 },
  { stageMm: [62, 40], focusMm: 5.02 },
  { stageMm: [40, 62], focusMm: 5.03 },
];
/** Its frames come faster than they can be stored on the stages. */
export const AREA_WITH_FOCUS = parseProtocol({ ...area, exposureUs: 1000, focus: { kind: 'plane', points } });

/** With how much longer each may take behind a slow adapter than on an ideal wire. */
export const LAB_SCANS = [
  ...[area, ...sweeps].map((protocol) => ({ name: `Imaging, ${protocol.name}`, protocol, atMost: 1.1 })),
  { name: 'Imaging, an area with focus and 1 ms exposures', protocol: AREA_WITH_FOCUS, atMost: 1.5 },
  { name: 'Reading 96 wells', protocol: DEMO_PROTOCOL, atMost: 1.1 },
];
