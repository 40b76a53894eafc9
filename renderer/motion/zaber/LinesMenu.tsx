import { Button, Menu } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import { useState, type ReactElement } from 'react';
import { PROTOCOL_LABELS, roleOf } from '../../../shared/bench/protocols';
import { useBench } from '../../bench-store';
import { importProducts, otherProtocol, renumber, switchProtocol } from './line-actions';

/** What concerns a whole chain of devices rather than one axis. */
export function LinesMenu(): ReactElement {
  const lines = useBench(({ bench }) => bench?.config.lines) ?? [];
  const [isBusy, setBusy] = useState(false);
  const run = (work: Promise<unknown>): void => {
    setBusy(true);
    void work.finally(() => setBusy(false));
  };
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <Button variant="default" loading={isBusy} rightSection={<IconChevronDown size={16} aria-hidden />}>
          Advanced
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        {lines
          .filter(({ protocol }) => roleOf(protocol) === 'motion')
          .map((line) => (
            <div key={line.name} role="group" aria-label={line.name}>
              <Menu.Label>
                {line.name}
                {line.name !== PROTOCOL_LABELS[line.protocol] && ` (${PROTOCOL_LABELS[line.protocol]})`}
              </Menu.Label>
              <Menu.Item onClick={() => run(renumber(line.name))}>Renumber the devices…</Menu.Item>
              <Menu.Item onClick={() => run(switchProtocol(line))}>
                Switch to {otherProtocol(line)}…
              </Menu.Item>
              <Menu.Divider />
            </div>
          ))}
        <Menu.Item onClick={() => run(importProducts())}>Add stages from a file…</Menu.Item>
      </Menu.Dropdown>
    </Menu>
  );
}
