import { Alert, Button, Group, Loader, Modal, Stack, Tabs, Text } from '@mantine/core';
import { useCallback, useEffect, useMemo, useState, type ReactElement } from 'react';
import type { DevicePlace } from '../../../shared/bench/edits';
import { findModel } from '../../../shared/dcon/models';
import type { ModuleSheet } from '../../../shared/dcon/sheet';
import { messageOf } from '../../../shared/errors';
import { api } from '../../api';
import { useBench } from '../../bench-store';
import { useRun, WaitNotice } from '../WaitNotice';
import { ModelPicker } from './ModelPicker';
import { SettingsForm } from './SettingsForm';
import { WatchdogPanel } from './WatchdogPanel';

/** What an RS-485 module stores, its watchdog, and what the bench remembers about it. */
export function ModuleSettingsDialog({
  line,
  address,
  onClose,
}: DevicePlace & { onClose(): void }): ReactElement {
  const place = useMemo(() => ({ line, address }), [line, address]);
  const config = useBench((state) => state.bench?.config);
  const run = useRun();
  const [sheet, setSheet] = useState<ModuleSheet>();
  const [failure, setFailure] = useState<string>();
  const reload = useCallback(async () => {
    try {
      setSheet(await api.modules.sheet(place));
      setFailure(undefined);
    } catch (error) {
      setFailure(messageOf(error));
    }
  }, [place]);
  useEffect(() => void reload(), [reload]);

  const model = findModel(sheet?.model ?? '');
  const problem = failure ?? (sheet?.isRenamed && !model ? undefined : sheet?.problem);
  const props = config && sheet && model && { config, place, model, sheet, reload, onClose };
  const settings = props && sheet.settings && (
    <SettingsForm key={model.name} {...props} stored={sheet.settings} />
  );

  return (
    <Modal
      opened
      size={780}
      title={`${model?.label ?? 'Module'} at address ${address}`}
      onClose={onClose}
      closeOnClickOutside={false}
    >
      <Stack gap="sm">
        <WaitNotice run={run} what="A module's settings" />
        {!sheet && !failure && (
          <Group gap="xs" role="status">
            <Loader size="xs" />
            <Text size="sm">Reading the module's settings…</Text>
          </Group>
        )}
        {problem && (
          <Alert color="red">
            <Group gap="xs" wrap="nowrap" justify="space-between">
              {problem}
              <Button size="compact-sm" variant="default" flex="none" onClick={() => void reload()}>
                Try again
              </Button>
            </Group>
          </Alert>
        )}
        {sheet?.isRenamed && <ModelPicker place={place} sheet={sheet} reload={reload} />}
        {props && sheet.watchdog ? (
          <Tabs defaultValue={sheet.watchdog === 'tripped' ? 'watchdog' : 'settings'}>
            <Tabs.List mb="sm">
              <Tabs.Tab value="settings">Settings</Tabs.Tab>
              <Tabs.Tab value="watchdog">Watchdog</Tabs.Tab>
            </Tabs.List>
            <Tabs.Panel value="settings">{settings}</Tabs.Panel>
            <Tabs.Panel value="watchdog">
              <WatchdogPanel {...props} />
            </Tabs.Panel>
          </Tabs>
        ) : (
          settings
        )}
      </Stack>
    </Modal>
  );
}
