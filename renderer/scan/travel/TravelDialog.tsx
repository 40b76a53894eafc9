import { Button, Group, Modal, Stack, Text, Title } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { BenchConfig } from '../../../shared/bench/config';
import { messageOf } from '../../../shared/errors';
import { LONG_MOVE_MM } from '../../../shared/motion/legs';
import { travelSettingsOf, type TravelSettings } from '../../../shared/wizard/travel-settings';
import { api } from '../../api';
import { Form } from '../../components/Form';
import { NumberField } from '../../components/NumberField';
import { Hint, Notice, Row } from '../parts';
import { formatPlace } from '../words';

const APPROACHES = [
  ['x', 'Approach of X'],
  ['y', 'Approach of Y'],
  ['focus', 'Approach of the focus'],
] as const;

export function TravelDialog({ config, onClose }: { config: BenchConfig; onClose(): void }): ReactElement {
  const [settings, setSettings] = useState(() => travelSettingsOf(config));
  const [problem, setProblem] = useState<string>();
  const { travelHeight, approachMm, loadMm } = settings;
  const has = (role: string): boolean => config.axes.some((axis) => axis.role === role);
  const change = (part: Partial<TravelSettings>): void => setSettings((now) => ({ ...now, ...part }));
  const report = (work: Promise<unknown>): void => {
    setProblem(undefined);
    work.catch((error: unknown) => setProblem(messageOf(error)));
  };
  const setHeight = (positionMm: number | undefined): void =>
    change({ travelHeight: positionMm === undefined ? undefined : { ...travelHeight, positionMm } });

  return (
    <Modal opened title="How the stage travels" size="lg" onClose={onClose}>
      <Form onSubmit={() => report(api.scan.setTravel(settings).then(onClose))}>
        <Stack gap="xs">
          {has('focus') && (
            <>
              <Title order={3} size="sm">
                Keep the objective clear
              </Title>
              <Hint>
                Before homing and long moves the focus goes down to this height, towards its home. It is
                raised again on arrival. Holding a jog control does not lower it.
              </Hint>
              <Row>
                <NumberField
                  optional
                  label="Travel height"
                  placeholder="None"
                  unit="mm"
                  value={travelHeight?.positionMm}
                  onChange={setHeight}
                />
                <NumberField
                  label="For moves longer than"
                  unit="mm"
                  min={0}
                  max={1000}
                  disabled={!travelHeight}
                  value={travelHeight?.beyondMm ?? LONG_MOVE_MM}
                  onChange={(beyondMm: number) =>
                    change({ travelHeight: travelHeight && { ...travelHeight, beyondMm } })
                  }
                />
                <Button
                  variant="default"
                  mt={22}
                  onClick={() =>
                    report(api.scan.place({ withFocus: true }).then(({ focusMm }) => setHeight(focusMm)))
                  }
                >
                  Use the present focus
                </Button>
              </Row>
            </>
          )}
          <Title order={3} size="sm" mt={4}>
            Arrive from one side
          </Title>
          <Hint>
            For a stage with backlash: each move ends by going this far towards growing positions. Give more
            than the backlash.
          </Hint>
          <Row>
            {APPROACHES.filter(([role]) => has(role)).map(([role, label]) => (
              <NumberField
                key={role}
                optional
                label={label}
                placeholder="None"
                unit="mm"
                min={0.001}
                max={10}
                value={approachMm[role]}
                onChange={(next) => change({ approachMm: { ...approachMm, [role]: next } })}
              />
            ))}
          </Row>
          <Title order={3} size="sm" mt={4}>
            Load the plate
          </Title>
          <Group gap="xs" wrap="nowrap">
            <Text size="sm" flex={1} c={loadMm ? undefined : 'dimmed'}>
              {loadMm
                ? formatPlace(loadMm)
                : 'Drive to where the plate is easy to reach, then come back here.'}
            </Text>
            {loadMm && (
              <Button variant="subtle" onClick={() => change({ loadMm: undefined })}>
                Remove
              </Button>
            )}
            <Button
              variant="default"
              flex="none"
              onClick={() =>
                report(
                  api.scan.place({ withFocus: false }).then(({ stageMm }) => change({ loadMm: stageMm })),
                )
              }
            >
              Use the present position
            </Button>
          </Group>
          <Notice kind="problem">{problem}</Notice>
          <Group justify="flex-end" gap="xs" mt="xs">
            <Button variant="default" onClick={onClose}>
              Cancel
            </Button>
            <Button type="submit">Save</Button>
          </Group>
        </Stack>
      </Form>
    </Modal>
  );
}
