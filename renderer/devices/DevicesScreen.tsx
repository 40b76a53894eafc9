import type { ReactElement } from 'react';
import { Screen } from '../components/Screen';

export function DevicesScreen(): ReactElement {
  return <Screen title="Devices" />;
}
