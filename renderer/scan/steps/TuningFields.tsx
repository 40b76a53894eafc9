import { Checkbox } from '@mantine/core';
import type { ReactElement } from 'react';
import type { Tuning } from '../../../shared/scan/protocol';
import { NumberField } from '../../components/NumberField';
import { Hint, More, PairField, Row } from '../parts';
import { edit } from '../store';

export function TuningFields({ tuning }: { tuning: Tuning | undefined }): ReactElement {
  const change = (part: Tuning): void => {
    const next = { ...tuning, ...part };
    edit({ tuning: Object.values(next).some((value) => value !== undefined) ? next : undefined });
  };
  const acceleration = tuning?.accelerationMmPerS2;
  return (
    <More title="Tune the stage for this scan" inUse={tuning !== undefined}>
      <Hint>The stage's own settings are put back when the scan ends.</Hint>
      <Row>
        <NumberField
          optional
          label="Top speed"
          placeholder="As set"
          unit="mm/s"
          min={0.001}
          value={tuning?.speedMmPerS}
          onChange={(speedMmPerS) => change({ speedMmPerS })}
        />
        <NumberField
          optional
          label="Encoder settling"
          placeholder="As set"
          unit="ms"
          min={0}
          max={10_000}
          value={tuning?.settlingMs}
          onChange={(settlingMs) => change({ settlingMs })}
        />
      </Row>
      <Checkbox
        label="Set the acceleration"
        checked={acceleration !== undefined}
        onChange={() => change({ accelerationMmPerS2: acceleration ? undefined : [1000, 1000] })}
      />
      {acceleration && (
        <PairField
          labels={['X acceleration', 'Y acceleration']}
          unit="mm/s²"
          rules={{ min: 0.001, max: 1_000_000 }}
          value={acceleration}
          onChange={(accelerationMmPerS2) => change({ accelerationMmPerS2 })}
        />
      )}
    </More>
  );
}
