import { Fieldset, SimpleGrid, Text } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { BenchConfig } from '../../shared/bench/config';
import type { InputConfig } from '../../shared/bench/io-config';
import type { ChannelSpec } from '../../shared/bench/io-state';
import { basisOf, draftOfScale, followScaling, scaleOf } from '../../shared/bench/scale-draft';
import { limitWords, shownRange } from '../../shared/bench/scaling';
import { AlarmFields, alarmOf, draftOfAlarm, type AlarmDraft } from './AlarmFields';
import { ChannelIdentity } from './ChannelIdentity';
import { EditDialog } from './EditDialog';
import { ScaleFields } from './ScaleFields';
import { useUnitQuestion } from './use-unit-question';
import { useRun, WaitNotice } from './WaitNotice';

interface InputDialogProps {
  input: InputConfig;
  slot: ChannelSpec;
  onClose(): void;
}

export function InputDialog({ input, slot, onClose }: InputDialogProps): ReactElement {
  const rawUnit = slot.unit;
  const scalable = slot.kind !== 'digital';
  const run = useRun(input.name);
  const [identity, setIdentity] = useState({ name: input.name, color: input.color });
  const [scale, setScale] = useState(() => draftOfScale(input.scale));
  const basis = basisOf(scale, rawUnit);
  const [savedBasis] = useState(basis);
  // The limits are kept as they were given, with the scaling of that moment, and shown as they stand under this one.
  const [given, setGiven] = useState({ alarm: draftOfAlarm(input.alarm), basis });
  const followed = followScaling(given.alarm, given.basis, basis, rawUnit);
  const alarm = followed ?? given.alarm;
  // Until a new scaling is filled in, the limits stay in their old unit.
  const limitsBasis = !followed && basis.scale === 'unfinished' ? given.basis : basis;
  const editAlarm = (next: AlarmDraft): void => {
    const { low, high, hysteresis } = given.alarm;
    const sameLimits =
      next.low === alarm.low && next.high === alarm.high && next.hysteresis === alarm.hysteresis;
    setGiven(
      sameLimits
        ? { ...given, alarm: { ...next, low, high, hysteresis } }
        : { alarm: next, basis: limitsBasis },
    );
  };
  const { question, assertAnswered } = useUnitQuestion({
    channel: input.name,
    was: savedBasis.unit,
    is: basis.unit,
    limitsIn: followed || basis.scale === 'unfinished' ? undefined : given.basis.unit,
  });

  const change = (config: BenchConfig): BenchConfig => {
    const next = { ...input, ...identity, scale: scaleOf(scale, rawUnit), alarm: alarmOf(alarm) };
    assertAnswered();
    return { ...config, inputs: config.inputs.map((other) => (other.name === input.name ? next : other)) };
  };

  return (
    <EditDialog
      title={`The channel "${input.name}"`}
      size={scalable ? 960 : 480}
      change={change}
      onClose={onClose}
    >
      <WaitNotice run={run} what={scalable ? 'Its name and scaling' : 'Its name'}>
        Its colour and alarm can.
      </WaitNotice>
      <ChannelIdentity value={identity} nameLocked={run !== undefined} onChange={setIdentity} />
      <SimpleGrid cols={scalable ? 2 : 1}>
        {scalable && (
          <Fieldset legend="Scaling" disabled={run !== undefined}>
            <ScaleFields channel={input.name} rawUnit={rawUnit} draft={scale} onChange={setScale} />
          </Fieldset>
        )}
        <Fieldset legend={scalable ? 'Alarm' : 'Alarm (the input reads 0 or 1)'}>
          <AlarmFields
            unit={limitsBasis.unit}
            range={followed && basis.scale !== 'unfinished' ? shownRange(basis.scale, slot.range) : undefined}
            draft={alarm}
            onChange={editAlarm}
          />
          {followed && followed !== given.alarm && (
            <Text size="sm" mt="xs" role="note">
              It trips at the same signal as before: {limitWords(given.alarm, given.basis.unit)} is now{' '}
              {limitWords(followed, basis.unit)}.
            </Text>
          )}
        </Fieldset>
      </SimpleGrid>
      {question}
    </EditDialog>
  );
}
