import type { ReactElement } from 'react';
import { Screen } from '../components/Screen';

export function SequencesScreen(): ReactElement {
  return <Screen title="Sequences" />;
}
