import type { ReactElement } from 'react';
import { Screen } from '../components/Screen';

export function LiveScreen(): ReactElement {
  return <Screen title="Live" />;
}
