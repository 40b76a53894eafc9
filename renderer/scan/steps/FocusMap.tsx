import { Button } from '@mantine/core';
import { IconFileImport } from '@tabler/icons-react';
import { useMemo, type ReactElement, type ReactNode } from 'react';
import type { Focus, Protocol } from '../../../shared/scan/protocol';
import { api } from '../../api';
import { NumberField } from '../../components/NumberField';
import { attempt } from '../../notices';
import { importInto } from '../actions';
import { FindFocus } from '../find/FindFocus';
import { useAnswer, useRecorded } from '../hooks';
import { Hint, Notice, Panel } from '../parts';
import { SampleMap } from '../SampleMap';
import { FOCUS_TITLE, INHERITED_FOCUS } from '../words';
import { FocusPicture } from './FocusPicture';
import { StageControls } from './StageControls';

interface FocusMapProps {
  protocol: Protocol;
  focus: Extract<Focus, { kind: 'map' }>;
  /** The choice of the kind of focus, which heads the panel. */
  children: ReactNode;
}

export function FocusMap({ protocol, focus, children }: FocusMapProps): ReactElement {
  const { offsetsUm, startMm } = focus;
  const recorded = useRecorded('focus');
  const unfocused = useMemo(() => ({ ...protocol, focus: undefined }), [protocol]);
  const answer = useAnswer(api.scan.preview, unfocused);
  const needed = answer?.value?.focusMapShape?.join(' × ');
  const given = offsetsUm[0] && `${offsetsUm.length} × ${offsetsUm[0].length}`;
  const meaning = protocol.kind === 'imaging' ? 'passes × frames' : 'rows × columns';
  const shapeProblem =
    given &&
    needed &&
    given !== needed &&
    `The focus map is ${given}, and this scan needs ${needed} (${meaning}). Load a map of that shape, or change the scan to match.`;
  const record = (): void =>
    void attempt(
      api.scan
        .place({ withFocus: true })
        .then(({ focusMm }) =>
          recorded.record({ focus: { ...focus, startMm: focusMm } }, 'Recorded the starting focus.'),
        ),
    );
  return (
    <>
      <Panel title={FOCUS_TITLE}>
        {children}
        <Hint>
          A .npy or CSV table of {needed} {needed ? `(${meaning})` : meaning}, in µm from the starting focus.
          Write every row in the same direction: Benchline does the snaking.
        </Hint>
        <Button
          variant={given ? 'default' : 'filled'}
          leftSection={<IconFileImport size={16} aria-hidden />}
          onClick={() => void attempt(importInto('Focus', answer?.value?.focusMapShape?.[1]))}
        >
          Load a focus map…
        </Button>
        <Notice kind="problem">{answer?.problem ?? shapeProblem}</Notice>
        <NumberField
          optional
          label="Starting focus"
          placeholder="Where the focus is at the start"
          unit="mm"
          value={startMm}
          onChange={(next) => recorded.record({ focus: { ...focus, startMm: next } })}
        />
        <Button variant="default" onClick={record}>
          Record the present focus
        </Button>
        <FindFocus />
        <Notice kind="warning">{recorded.inherited && INHERITED_FOCUS}</Notice>
      </Panel>
      <StageControls onRecord={record}>
        {given ? (
          <FocusPicture valuesUm={offsetsUm} caption={`${given} (${meaning})`} />
        ) : (
          <SampleMap label="The sample" protocol={protocol} preview={answer?.value} />
        )}
      </StageControls>
    </>
  );
}
