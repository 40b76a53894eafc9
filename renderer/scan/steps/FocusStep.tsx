import { SegmentedControl } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Focus, Protocol } from '../../../shared/scan/protocol';
import { useHasAxis } from '../hooks';
import { Hint, Notice, Panel } from '../parts';
import { SampleMap } from '../SampleMap';
import { edit, replace, useScan } from '../store';
import { FocusMap } from './FocusMap';
import { FocusPoints } from './FocusPoints';

function choose(protocol: Protocol, kind: string): void {
  const old = protocol.focus;
  const points = old && old.kind !== 'map' ? old.points : [];
  const surface = kind === 'plane' || kind === 'curved';
  const focus: Focus | undefined = surface
    ? { kind, points }
    : kind === 'map'
      ? { kind, offsetsUm: [] }
      : undefined;
  const loses = old?.kind === 'map' ? old.offsetsUm.length > 0 : points.length > 0 && !surface;
  if (loses)
    replace(`Removed the focus ${old?.kind === 'map' ? 'map' : 'points'}.`, {
      protocol: { ...protocol, focus },
    });
  else edit({ focus });
}

export function FocusStep(): ReactElement {
  const protocol = useScan((state) => state.protocol);
  const disabled = !useHasAxis('focus');
  const { focus, positions } = protocol;
  const choice = (
    <SegmentedControl
      aria-label="Kind of focus"
      value={focus?.kind ?? 'none'}
      onChange={(kind) => choose(protocol, kind)}
      data={[
        { value: 'none', label: 'None' },
        { value: 'plane', label: 'Plane', disabled },
        { value: 'curved', label: 'Curved', disabled },
        { value: 'map', label: 'Map', disabled: disabled || positions !== undefined },
      ]}
    />
  );
  if (focus?.kind === 'map') return <FocusMap {...{ protocol, focus }}>{choice}</FocusMap>;
  if (focus) return <FocusPoints {...{ protocol, focus }}>{choice}</FocusPoints>;
  const listed = positions?.some(({ focusMm }) => focusMm !== undefined);
  return (
    <>
      <Panel title="How is the sample kept in focus?">
        {choice}
        <Hint>
          {listed
            ? 'Each position keeps the focus that the list gives it.'
            : 'The focus stays where it is, which suits most plate reads.'}
        </Hint>
        <Hint>
          For a tilted sample choose Plane, and for a sagging one Curved: both are fitted to five points that
          you record. Map takes a file with a value for each frame or well.
        </Hint>
        <Notice kind="info">
          {disabled && 'To move the focus, give an axis the role "focus" under Devices.'}
        </Notice>
      </Panel>
      <Panel size="wide">
        <SampleMap label="The sample" protocol={protocol} />
      </Panel>
    </>
  );
}
