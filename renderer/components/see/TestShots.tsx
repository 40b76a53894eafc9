import { Group, Stack, Switch, Text } from '@mantine/core';
import { useEffect, useState, type ReactElement } from 'react';
import { countOf } from '../../../shared/imported';
import type { TriggerWiring } from '../../../shared/scan/protocol';
import { api } from '../../api';
import { attempt } from '../../notices';
import { BusyButton } from '../BusyButton';
import classes from './see.module.css';

/** For a camera that shows its picture in its own software, and in trigger mode shows one only when triggered. */
export function TestShots({ trigger }: { trigger: TriggerWiring }): ReactElement {
  const [shots, setShots] = useState(0);
  const [triggering, setTriggering] = useState(false);
  useEffect(() => {
    if (!triggering) return;
    let isMine = true;
    void attempt(api.scan.keepTriggering(trigger)).then(() => isMine && setTriggering(false));
    return () => {
      isMine = false;
      void attempt(api.scan.stopTriggering());
    };
  }, [triggering, trigger]);
  const output =
    trigger.benchOutput === undefined
      ? `output ${trigger.cameraOutput} of the stage`
      : `"${trigger.benchOutput}"`;
  return (
    <Stack gap="xs" className={classes.body}>
      <Group gap="sm">
        <BusyButton
          size="xs"
          variant="default"
          disabled={triggering}
          work={() => api.scan.testShot(trigger).then(() => setShots((count) => count + 1))}
        >
          Test shot
        </BusyButton>
        <Switch
          label="Trigger while I drive"
          checked={triggering}
          onChange={() => setTriggering(!triggering)}
        />
      </Group>
      <Text size="xs" c="dimmed" role="status">
        {shots > 0 && `Sent ${countOf(shots, 'test shot')}. `}
        With the camera’s software in trigger mode, each pulse on {output} should bring a new picture. If none
        comes, check that wire.
      </Text>
    </Stack>
  );
}
