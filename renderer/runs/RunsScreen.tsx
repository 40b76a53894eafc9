import type { ReactElement } from 'react';
import { Screen } from '../components/Screen';

export function RunsScreen(): ReactElement {
  return <Screen title="Runs" />;
}
