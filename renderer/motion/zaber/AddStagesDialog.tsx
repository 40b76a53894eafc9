import { Alert, Button, Checkbox, Fieldset, Group, Modal, Stack, Text } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { BenchConfig } from '../../../shared/bench/config';
import type { FoundDevice } from '../../../shared/bench/discovery';
import { axisAt } from '../../../shared/motion/add-motors';
import { tableSizeOf, type FoundMotor, type MotorAnswer } from '../../../shared/motion/found';
import { BusyButton } from '../../components/BusyButton';
import { useTask } from '../../devices/use-task';
import { checkChoice, LabelQuestion, NO_LABEL, type LabelChoice } from './LabelQuestion';
import { importProducts } from './line-actions';

/** The motors that one label describes: those of a stage, or one socket of a controller. */
export interface Question {
  title: string;
  address: number;
  motors: FoundMotor[];
}

/** About the motors that are new to the bench and have no known step. */
export function questionsFor(devices: readonly FoundDevice[], config: BenchConfig, line = ''): Question[] {
  return devices.flatMap(({ address, model, motors: all = [] }) => {
    const motors = all.filter(
      (motor) => !tableSizeOf(motor, config.products) && !axisAt(config, line, address, motor.axis),
    );
    const builtIn = motors.filter((motor) => motor.model === model && !motor.vacant);
    const inSockets = motors.filter((motor) => !builtIn.includes(motor));
    return [
      ...(builtIn.length > 0 ? [{ title: `Device ${address}: ${model}`, address, motors: builtIn }] : []),
      ...inSockets.map((motor) => ({
        title: `Device ${address}, socket ${motor.axis}: ${motor.vacant ? 'no Zaber stage' : motor.model}`,
        address,
        motors: [motor],
      })),
    ];
  });
}

interface AddStagesDialogProps {
  questions: readonly Question[];
  add(answers: MotorAnswer[]): Promise<void>;
  onClose(): void;
}

/** Part of "Add to bench", for stages whose id is not in the product table. */
export function AddStagesDialog({ questions, add, onClose }: AddStagesDialogProps): ReactElement {
  const task = useTask();
  const [choices, setChoices] = useState<Record<string, LabelChoice>>({});
  const [usedSockets, setUsedSockets] = useState<Record<string, boolean>>({});
  const stages = questions.filter(({ motors }) => !motors[0]?.vacant);
  const sockets = questions.filter(({ motors }) => motors[0]?.vacant);
  const checks = stages.map(({ title, motors }) => checkChoice(choices[title] ?? NO_LABEL, motors));
  const answers: MotorAnswer[] = [
    ...stages.flatMap(({ address }, index) => {
      const check = checks[index];
      return check && 'answers' in check ? check.answers.map((answer) => ({ ...answer, address })) : [];
    }),
    ...sockets.flatMap(({ title, address, motors }) =>
      usedSockets[title] ? motors.map(({ axis }) => ({ address, axis })) : [],
    ),
  ];
  const ids = stages.flatMap(({ motors }) =>
    motors.filter(({ modified }) => !modified).map(({ productId }) => productId),
  );

  return (
    <Modal opened size={640} title="Which stages are these?" onClose={onClose} closeOnClickOutside={false}>
      <Stack gap="sm">
        <Text size="sm">
          {stages.length > 0
            ? 'A stage reports only a product number, and Benchline needs its step size to work in mm. Choose the name that is printed on the stage.'
            : 'The step size of every stage is known.'}
        </Text>
        {stages.map(({ title, motors }) => (
          <Fieldset key={title} legend={title} p="sm">
            {motors.some(({ modified }) => modified) && (
              <Text size="sm" c="orange" mb={6}>
                It reports that it was built to order, so its screw or motor may differ from the usual one.
              </Text>
            )}
            <LabelQuestion
              motors={motors}
              choice={choices[title] ?? NO_LABEL}
              onChange={(choice) => setChoices({ ...choices, [title]: choice })}
            />
          </Fieldset>
        ))}
        {sockets.map(({ title }) => (
          <Checkbox
            key={title}
            label={`${title}. Add it anyway, for a motor of another make`}
            checked={usedSockets[title] ?? false}
            onChange={() => setUsedSockets({ ...usedSockets, [title]: !usedSockets[title] })}
          />
        ))}
        {checks.includes(undefined) && (
          <Text size="xs" c="dimmed">
            A stage without an answer is added in microsteps. The Motion screen can then take its step from a
            data sheet, or from a move that you measure.
          </Text>
        )}
        {task.problem && <Alert color="red">{task.problem}</Alert>}
        <Group justify="flex-end" gap="xs">
          {ids.length > 0 && (
            <BusyButton variant="subtle" mr="auto" work={() => importProducts(ids)}>
              Use Zaber's device database…
            </BusyButton>
          )}
          <Button variant="default" onClick={onClose}>
            Cancel
          </Button>
          <Button
            loading={task.running}
            disabled={checks.some((check) => check && 'problem' in check)}
            onClick={() => task.run(() => add(answers))}
          >
            Add to bench
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}
