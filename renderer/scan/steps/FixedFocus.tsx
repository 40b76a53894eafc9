import { Button, Group } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { formatNumber } from '../../../shared/numbers';
import { variesFocus } from '../../../shared/scan/focus';
import type { Protocol } from '../../../shared/scan/protocol';
import { api } from '../../api';
import { NumberField } from '../../components/NumberField';
import { attempt } from '../../notices';
import { FindFocus } from '../find/FindFocus';
import { useHasAxis, useRecorded } from '../hooks';
import { Hint, Notice, Panel } from '../parts';
import { LiveSampleMap, SampleMap } from '../SampleMap';
import { FOCUS_TITLE, INHERITED_FOCUS } from '../words';
import { StageControls } from './StageControls';

interface FixedFocusProps {
  protocol: Protocol;
  /** The choice of the kind of focus, which heads the panel. */
  children: ReactNode;
}

/** The Focus step of a scan with no surface and no map. */
export function FixedFocus({ protocol, children }: FixedFocusProps): ReactElement {
  const hasFocus = useHasAxis('focus');
  const recorded = useRecorded('focus');
  const listed = variesFocus(protocol);
  const record = async (): Promise<void> => {
    const { focusMm = NaN } = await api.scan.place({ withFocus: true });
    recorded.record({ focusMm }, `Recorded the focus, ${formatNumber(focusMm, 4)} mm.`);
  };
  const needsOne = !listed || protocol.positions?.some(({ focusMm }) => focusMm === undefined);
  return (
    <>
      <Panel title={FOCUS_TITLE}>
        {children}
        <Hint>
          {listed
            ? 'Each position keeps the focus that the list gives it.'
            : 'One focus suits most plate reads.'}{' '}
          For a tilted sample choose Plane, for a sagging one Curved, and for a file of values Map.
        </Hint>
        {((hasFocus && needsOne) || protocol.focusMm !== undefined) && (
          <Group gap="xs" wrap="nowrap" align="flex-start">
            <NumberField
              optional
              flex={1}
              label={listed ? 'For positions without a focus' : 'Focus for the whole scan'}
              placeholder={listed ? 'Median of the others' : 'Where it stands'}
              unit="mm"
              value={protocol.focusMm}
              onChange={(focusMm) => recorded.record({ focusMm })}
            />
            <Button variant="default" mt={22} disabled={!hasFocus} onClick={() => void attempt(record())}>
              Record focus
            </Button>
          </Group>
        )}
        {hasFocus && <FindFocus />}
        <Notice kind="warning">{recorded.inherited && INHERITED_FOCUS}</Notice>
        <Notice kind="info">
          {!hasFocus && 'To move the focus, give an axis the role "focus" under Devices.'}
        </Notice>
      </Panel>
      {hasFocus ? (
        <StageControls onRecord={() => needsOne && void attempt(record())}>
          <LiveSampleMap label="The sample" protocol={protocol} />
        </StageControls>
      ) : (
        <Panel size="wide">
          <SampleMap label="The sample" protocol={protocol} />
        </Panel>
      )}
    </>
  );
}
