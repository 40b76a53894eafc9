import type { ReactElement } from 'react';
import { useScan } from '../store';
import { ImagingFields } from './ImagingFields';
import { ReadFields } from './ReadFields';

export function AcquisitionStep(): ReactElement {
  const protocol = useScan((state) => state.protocol);
  return protocol.kind === 'wells' ? (
    <ReadFields protocol={protocol} />
  ) : (
    <ImagingFields protocol={protocol} />
  );
}
