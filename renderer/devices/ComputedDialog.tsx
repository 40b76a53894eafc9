import { Fieldset, Group, TextInput } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { channelsOf } from '../../shared/bench/channels';
import type { ComputedConfig } from '../../shared/bench/computed-config';
import type { BenchConfig } from '../../shared/bench/config';
import { BenchlineError } from '../../shared/errors';
import { circleMessage, findCircle } from '../../shared/formula/circles';
import { useBench } from '../bench-store';
import { FormulaField } from '../components/formula/FormulaField';
import { AlarmFields, alarmOf, draftOfAlarm } from './AlarmFields';
import { ChannelIdentity } from './ChannelIdentity';
import { EditDialog } from './EditDialog';
import { useDevices, useOverviewRefresh } from './store';
import { useLatest } from './use-latest';
import { useUnitQuestion } from './use-unit-question';
import { useRun, WaitNotice } from './WaitNotice';

interface ComputedDialogProps {
  /** Left out, a new one is added. */
  channel?: ComputedConfig;
  onClose(): void;
}

export function ComputedDialog({ channel, onClose }: ComputedDialogProps): ReactElement {
  useOverviewRefresh();
  const config = useBench(({ bench }) => bench?.config);
  const infos = useDevices(({ inputs }) => inputs);
  const lookup = useLatest();
  const reader = useRun(channel?.name);
  const run = channel && reader;
  const [identity, setIdentity] = useState({ name: channel?.name ?? '', color: channel?.color });
  const [formula, setFormula] = useState(channel?.formula ?? '');
  const [typedUnit, setUnit] = useState(channel?.unit ?? '');
  const [alarm, setAlarm] = useState(() => draftOfAlarm(channel?.alarm));
  const unit = typedUnit.trim();
  const { unit: savedUnit = '', alarm: savedAlarm } = channel ?? {};
  const keepsALimit = (['low', 'high'] as const).some(
    (side) => alarm[side] !== undefined && alarm[side] === savedAlarm?.[side],
  );
  const { question, assertAnswered } = useUnitQuestion({
    channel: channel?.name,
    was: savedUnit,
    is: unit,
    limitsIn: keepsALimit && unit !== savedUnit ? savedUnit : undefined,
  });

  // The other formulas still know it by its saved name.
  const ownName = channel?.name ?? identity.name.trim();
  const isOther = ({ name }: { name: string }): boolean => name !== channel?.name;
  const circle = findCircle([{ name: ownName, formula }, ...(config?.computed ?? []).filter(isOther)]);
  const names = (config ? channelsOf(config) : []).map(({ name }) => ({
    name,
    unit: infos.find((info) => info.name === name)?.unit,
  }));

  // A new channel's own name is no unknown one, but a circle.
  if (circle && !channel) names.push({ name: ownName, unit });

  const change = (bench: BenchConfig): BenchConfig => {
    if (identity.name.trim() === '') throw new BenchlineError('invalid-input', 'Give it a name.');
    if (formula.trim() === '')
      throw new BenchlineError('invalid-input', 'Give it a formula. Type [ to choose a channel.');
    assertAnswered();
    const next = { ...identity, formula, unit: unit || undefined, alarm: alarmOf(alarm) };
    const { computed = [] } = bench;
    return {
      ...bench,
      computed: channel ? computed.map((other) => (isOther(other) ? other : next)) : [...computed, next],
    };
  };

  return (
    <EditDialog
      title={channel ? `The computed channel "${channel.name}"` : 'A new computed channel'}
      size={680}
      change={change}
      onClose={onClose}
    >
      <WaitNotice run={run} what="Its name, formula and unit">
        Its colour and alarm can.
      </WaitNotice>
      <ChannelIdentity value={identity} nameLocked={run !== undefined} onChange={setIdentity} />
      <Group align="flex-start" wrap="nowrap">
        <FormulaField
          label="Formula"
          description="Such as 20 * ([gauge 1] - [gauge 2])"
          flex={1}
          disabled={run !== undefined}
          names={names}
          lookup={lookup}
          unit={unit}
          error={circle && circleMessage(circle)}
          value={formula}
          onChange={setFormula}
        />
        <TextInput
          label="Unit"
          w={110}
          maxLength={20}
          disabled={run !== undefined}
          value={typedUnit}
          onChange={(event) => setUnit(event.currentTarget.value)}
        />
      </Group>
      <Fieldset legend="Alarm">
        <AlarmFields unit={unit} draft={alarm} onChange={setAlarm} />
      </Fieldset>
      {question}
    </EditDialog>
  );
}
