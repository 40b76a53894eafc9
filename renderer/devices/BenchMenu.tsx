import { Button, Menu } from '@mantine/core';
import { IconChevronDown } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { api } from '../api';
import { useBench } from '../bench-store';
import { attempt } from '../notices';

export function BenchMenu(): ReactElement {
  const { bench, recent } = useBench();
  const others = [...recent.entries()].filter(([, path]) => path !== bench?.path);
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <Button variant="default" rightSection={<IconChevronDown size={16} />}>
          Benches
        </Button>
      </Menu.Target>
      <Menu.Dropdown maw={520}>
        <Menu.Item onClick={() => void attempt(api.bench.openNew())}>New bench</Menu.Item>
        <Menu.Item onClick={() => void attempt(api.bench.open())}>Open a bench file…</Menu.Item>
        <Menu.Item disabled={!bench?.path} onClick={() => void attempt(api.bench.saveAs())}>
          Save as…
        </Menu.Item>
        <Menu.Item onClick={() => void attempt(api.bench.openDemo())}>Demo bench</Menu.Item>
        {others.length > 0 && <Menu.Label>Recent</Menu.Label>}
        {others.map(([index, path]) => (
          <Menu.Item
            key={path}
            style={{ overflowWrap: 'anywhere' }}
            onClick={() => void attempt(api.bench.openRecent(index))}
          >
            {path}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
