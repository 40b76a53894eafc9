import type { ReactElement } from 'react';
import { Screen } from '../components/Screen';

export function MotionScreen(): ReactElement {
  return <Screen title="Motion" />;
}
