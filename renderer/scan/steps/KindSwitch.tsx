import { SegmentedControl } from '@mantine/core';
import type { ReactElement } from 'react';
import { DEFAULT_CAMERAS } from '../../../shared/scan/camera';
import { newImaging, splitAcquisition, withAcquisition, type Acquisition } from '../edits';
import { firstChannel, setProtocol, useScan } from '../store';

function switchKind(): void {
  const { protocol, spare, cameras } = useScan.getState();
  const [camera] = [...cameras, ...DEFAULT_CAMERAS];
  const fresh: Acquisition =
    protocol.kind === 'wells' && camera ? newImaging(camera) : { kind: 'wells', read: firstChannel() };
  setProtocol(withAcquisition(protocol, spare?.kind === fresh.kind ? spare : fresh));
  useScan.setState({ spare: splitAcquisition(protocol)[0] });
}

export function KindSwitch(): ReactElement {
  const kind = useScan((state) => state.protocol.kind);
  return (
    <SegmentedControl
      aria-label="What the scan does"
      value={kind}
      onChange={switchKind}
      data={[
        { value: 'wells', label: 'Read channels' },
        { value: 'imaging', label: 'Trigger a camera' },
      ]}
    />
  );
}
