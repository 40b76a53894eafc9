import type { ReactElement } from 'react';
import { Screen } from '../components/Screen';

export function ScanScreen(): ReactElement {
  return <Screen title="Scan" />;
}
