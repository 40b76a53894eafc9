import { SegmentedControl } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Focus } from '../../../shared/scan/protocol';
import { useHasAxis } from '../hooks';
import { edit, replace, useScan } from '../store';
import { FixedFocus } from './FixedFocus';
import { FocusMap } from './FocusMap';
import { FocusPoints } from './FocusPoints';

/** Points that go out of use are put aside, and come back with a plane or a curved surface. */
function choose(kind: string): void {
  const { protocol, recordedFor, spareFocus } = useScan.getState();
  const old = protocol.focus;
  const aside =
    old && old.kind !== 'map' ? { points: old.points, recordedFor: recordedFor?.focus } : spareFocus;
  const isSurface = kind === 'plane' || kind === 'curved';
  const map: Focus | undefined = kind === 'map' ? { kind, offsetsUm: [] } : undefined;
  const focus: Focus | undefined = isSurface ? { kind, points: aside?.points ?? [] } : map;
  if (old?.kind === 'map' && old.offsetsUm.length > 0)
    replace('Removed the focus map.', { protocol: { ...protocol, focus } });
  else edit({ focus });
  const { origin } = recordedFor ?? {};
  const focusFor = isSurface ? aside?.recordedFor : recordedFor?.focus;
  useScan.setState({
    spareFocus: isSurface ? undefined : aside,
    recordedFor: { ...(origin && { origin }), ...(focusFor && { focus: focusFor }) },
  });
}

export function FocusStep(): ReactElement {
  const protocol = useScan((state) => state.protocol);
  const disabled = !useHasAxis('focus');
  const { focus, positions } = protocol;
  const choice = (
    <SegmentedControl
      aria-label="Kind of focus"
      value={focus?.kind ?? 'none'}
      onChange={choose}
      data={[
        { value: 'none', label: 'Fixed' },
        { value: 'plane', label: 'Plane', disabled },
        { value: 'curved', label: 'Curved', disabled },
        { value: 'map', label: 'Map', disabled: disabled || positions !== undefined },
      ]}
    />
  );
  if (focus?.kind === 'map') return <FocusMap {...{ protocol, focus }}>{choice}</FocusMap>;
  if (focus) return <FocusPoints {...{ protocol, focus }}>{choice}</FocusPoints>;
  return <FixedFocus protocol={protocol}>{choice}</FixedFocus>;
}
