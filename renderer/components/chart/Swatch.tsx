import type { ReactElement } from 'react';
import type { Pen } from './traces';

export function Swatch({ pen }: { pen: Pen }): ReactElement {
  return (
    <svg width={18} height={4} aria-hidden style={{ flex: 'none' }}>
      <line x2={18} y1={2} y2={2} stroke={pen.color} strokeWidth={3} strokeDasharray={pen.dash.join(' ')} />
    </svg>
  );
}
