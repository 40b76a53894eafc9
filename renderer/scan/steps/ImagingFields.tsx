import { NativeSelect, Radio, Stack } from '@mantine/core';
import type { ReactElement } from 'react';
import { fieldOfViewMm } from '../../../shared/scan/passes';
import type { ImagingProtocol } from '../../../shared/scan/protocol';
import { NumberField } from '../../components/NumberField';
import { Hint, Panel, Row } from '../parts';
import { edit } from '../store';
import { MODE_NAMES, short } from '../words';
import { CameraField } from './CameraField';
import { KindSwitch } from './KindSwitch';
import { TriggerFields } from './TriggerFields';
import { TuningFields } from './TuningFields';

const HOUR_MS = 3_600_000;
const MODES = [
  ['area', 'Stops for each frame. Any camera, any exposure.'],
  ['continuous', 'Takes frames on the move. Needs a global shutter and a short exposure.'],
  ['tdi', 'One sweep a pass, for a time delay integration line camera.'],
] as const;
const change = edit<ImagingProtocol>;

export function ImagingFields({ protocol }: { protocol: ImagingProtocol }): ReactElement {
  const [alongMm, acrossMm] = fieldOfViewMm(protocol);
  return (
    <>
      <Panel size="wide" title="What happens at each place?">
        <KindSwitch />
        <CameraField camera={protocol.camera} />
        <Row>
          <NumberField
            label="Magnification"
            unit="×"
            min={0.01}
            max={1000}
            value={protocol.magnification}
            onChange={(magnification: number) => change({ magnification })}
          />
          <NumberField
            label="Exposure"
            unit="µs"
            min={0.01}
            max={1000 * HOUR_MS}
            value={protocol.exposureUs}
            onChange={(exposureUs: number) => change({ exposureUs })}
          />
        </Row>
        <Hint>
          The field of view is {short(acrossMm)} mm across a pass and {short(alongMm)} mm along it. The
          camera's own software takes the pictures.
        </Hint>
        <Radio.Group
          label="Mode"
          value={protocol.mode}
          onChange={(value) => change({ mode: MODES.find(([mode]) => mode === value)?.[0] ?? protocol.mode })}
        >
          <Stack gap={6} mt={6}>
            {MODES.map(([mode, description]) => (
              <Radio key={mode} value={mode} label={MODE_NAMES[mode]} description={description} />
            ))}
          </Stack>
        </Radio.Group>
      </Panel>
      <Panel size="wide" title="Timing and options">
        <Row>
          <NumberField
            optional
            label="Speed"
            placeholder="Automatic"
            unit="mm/s"
            min={0}
            value={protocol.speedMmPerS}
            onChange={(speedMmPerS) => change({ speedMmPerS })}
            description="Empty or 0: as fast as the exposure allows"
          />
          <NumberField
            label="Overlap"
            description="Of neighbouring frames"
            unit="%"
            min={0}
            max={90}
            value={Number((100 * (protocol.overlap ?? 0)).toPrecision(12))}
            onChange={(percent: number) => change({ overlap: percent / 100 })}
          />
        </Row>
        <Row>
          <NativeSelect
            label="Passes run along"
            value={protocol.direction ?? ''}
            data={[
              { value: '', label: 'Whichever is faster' },
              { value: 'x', label: 'X' },
              { value: 'y', label: 'Y' },
            ]}
            onChange={(event) =>
              change({ direction: (['x', 'y'] as const).find((axis) => axis === event.currentTarget.value) })
            }
          />
          <NumberField
            label="Settle time"
            unit="ms"
            min={0}
            max={HOUR_MS}
            value={protocol.settleMs ?? 0}
            onChange={(settleMs: number) => change({ settleMs })}
          />
        </Row>
        <TriggerFields protocol={protocol} />
        <TuningFields tuning={protocol.tuning} />
      </Panel>
    </>
  );
}
