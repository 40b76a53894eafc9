import { NativeSelect } from '@mantine/core';
import type { ReactElement } from 'react';
import { channelsOf } from '../../../shared/bench/channels';
import { DEFAULT_TRIGGER, type TriggerWiring } from '../../../shared/scan/protocol';
import { useBench } from '../../bench-store';
import { CameraView } from './CameraView';
import classes from './see.module.css';
import { useSee, type Source } from './see-store';
import { SignalTrace } from './SignalTrace';
import { TestShots } from './TestShots';

interface SeeProps {
  /** The channel to show until the user chooses. Left out: the bench's first. */
  channel?: string;
  /** How a camera with its own software is wired. */
  trigger?: TriggerWiring;
}

type Choice = Source & { label: string };

const keyOf = ({ kind, id }: Source): string => `${kind} ${id}`;

function useChoices(): Choice[] {
  const config = useBench(({ bench }) => bench?.config);
  const simulated = useBench(({ bench }) => bench?.simulated);
  const cameras = useSee((store) => store.cameras);
  const [first, ...others] = cameras;
  return [
    ...(config ? channelsOf(config) : []).map(({ name }): Choice => ({
      kind: 'signal',
      id: name,
      label: name,
    })),
    ...(simulated ? [{ kind: 'simulated', id: '', label: 'Simulated camera' } as const] : []),
    { kind: 'usb', id: '', label: first && others.length > 0 ? first.label : 'USB camera' },
    ...others.map((camera): Choice => ({ kind: 'usb', ...camera })),
    { kind: 'trigger', id: '', label: 'Camera with its own software' },
  ];
}

/** What is shown now. No camera is opened unless the user has chosen it. */
export function useSource(channel: string | undefined): Source {
  const choices = useChoices();
  const chosen = useSee((store) => store.chosen);
  const signals = choices.filter(({ kind }) => kind === 'signal');
  return (
    choices.find((choice) => chosen && keyOf(choice) === keyOf(chosen)) ??
    signals.find(({ id }) => id === channel) ??
    signals[0] ?? { kind: 'trigger', id: '' }
  );
}

/** What lies under the objective, for beside the jog pad: a signal's trace or a camera's picture. It fills its parent. */
export function See({ channel, trigger = DEFAULT_TRIGGER }: SeeProps): ReactElement {
  const choices = useChoices();
  const source = useSource(channel);
  const key = keyOf(source);
  const groupOf = (group: string, isSignal: boolean) => ({
    group,
    items: choices
      .filter(({ kind }) => (kind === 'signal') === isSignal)
      .map((choice) => ({ value: keyOf(choice), label: choice.label })),
  });
  const chooser = (
    <NativeSelect
      size="xs"
      aria-label="Show"
      className={classes.chooser}
      value={key}
      data={[groupOf('Signals', true), groupOf('Cameras', false)]}
      onChange={({ currentTarget }) => {
        useSee.setState({ chosen: choices.find((choice) => keyOf(choice) === currentTarget.value) });
        // The arrow keys are for the stage.
        if (currentTarget.matches(':hover')) currentTarget.blur();
      }}
    />
  );
  return (
    <div className={classes.see} role="group" aria-label="Under the objective" data-kind={source.kind}>
      {chooser}
      {source.kind === 'signal' && <SignalTrace key={key} name={source.id} />}
      {source.kind === 'trigger' && <TestShots trigger={trigger} />}
      {(source.kind === 'usb' || source.kind === 'simulated') && <CameraView key={key} source={source} />}
    </div>
  );
}
