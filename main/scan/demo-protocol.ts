import { parseProtocol } from '../../shared/scan/protocol';
import { DEMO_CALIBRATION } from '../simulator/demo-plate';

/** Reads the whole plate that lies on the demo bench. */
export const DEMO_PROTOCOL = parseProtocol({
  format: 'benchline-protocol',
  version: 1,
  name: 'Demo plate',
  kind: 'wells',
  plate: 'slas-96',
  calibration: DEMO_CALIBRATION,
  read: ['photodiode'],
  settleMs: 20,
  narrowChannels: true,
});
