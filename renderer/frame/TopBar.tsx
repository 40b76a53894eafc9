import { Badge, Group, Text, Tooltip } from '@mantine/core';
import {
  IconAlertTriangle,
  IconBellRinging,
  IconFlask,
  IconPlayerPause,
  IconPlayerPlay,
  IconPlayerRecordFilled,
  IconPlugConnected,
  IconPlugConnectedX,
  type Icon,
} from '@tabler/icons-react';
import type { ReactElement } from 'react';
import type { ActivityInfo, LineState } from '../../shared/bench/state';
import type { ScreenName } from '../../shared/screens';
import { useAlarms } from '../alarm-store';
import { useBench } from '../bench-store';
import { navigate } from '../navigation';
import classes from './Frame.module.css';
import logo from './icon.svg';
import { useWaiting } from './waiting-store';

interface ChipProps {
  icon: Icon;
  color: string;
  text: string;
  details: string[];
  /** Where a click leads. */
  screen: ScreenName;
}

function Chip({ icon: Picture, color, text, details, screen }: ChipProps): ReactElement {
  return (
    <Tooltip
      multiline
      maw={420}
      label={details.map((detail, index) => (
        <div key={index}>{detail}</div>
      ))}
    >
      <Badge
        component="button"
        className={classes.chip}
        size="lg"
        color={color}
        variant={color === 'red' ? 'filled' : 'light'}
        leftSection={<Picture size={16} aria-hidden />}
        onClick={() => navigate(screen)}
      >
        {text}
      </Badge>
    </Tooltip>
  );
}

function linkHealth(lines: LineState[]): Pick<ChipProps, 'icon' | 'color' | 'text'> {
  const down = lines.filter(({ status }) => status === 'down');
  if (down.length > 0) {
    const text = down.length === 1 ? `${down[0]?.name} is down` : `${down.length} lines are down`;
    return { icon: IconAlertTriangle, color: 'orange', text };
  }
  if (lines.length === 0) return { icon: IconPlugConnectedX, color: 'gray', text: 'No lines yet' };
  if (lines.some(({ status }) => status !== 'open'))
    return { icon: IconPlugConnectedX, color: 'gray', text: 'Connecting…' };
  return {
    icon: IconPlugConnected,
    color: 'teal',
    text: `${lines.length} ${lines.length === 1 ? 'line' : 'lines'} connected`,
  };
}

function ActivityChip({ kind, label, axes }: ActivityInfo): ReactElement {
  const waiting = useWaiting((store) => store[kind]);
  const screens: Record<ActivityInfo['kind'], ScreenName> = {
    recording: 'live',
    scan: 'scan',
    sequence: 'sequences',
    // What is done by hand and moves no axis is a search for devices.
    manual: axes.length > 0 ? 'motion' : 'devices',
  };
  const link = { screen: screens[kind], details: [`Click to see ${label}.`] };
  if (kind === 'recording')
    return <Chip {...link} icon={IconPlayerRecordFilled} color="blue" text="Recording" />;
  if (waiting) return <Chip {...link} icon={IconPlayerPause} color="orange" text={`${waiting}: ${label}`} />;
  return <Chip {...link} icon={IconPlayerPlay} color="blue" text={`Running: ${label}`} />;
}

function Status(): ReactElement | undefined {
  const bench = useBench((store) => store.bench);
  const alarms = useAlarms((store) => store.alarms);
  const alarming = [...new Set(alarms.map(({ channel }) => channel))];
  return (
    bench && (
      <Group role="status" aria-label="Bench status" gap="xs" wrap="nowrap" miw={0}>
        <Chip
          {...linkHealth(bench.lines)}
          screen="devices"
          details={[
            ...bench.lines.map(
              ({ name, endpoint, status, problem }) => `${name}: ${problem ?? `${status}, on ${endpoint}`}`,
            ),
            'Click to open Devices.',
          ]}
        />
        {bench.activities.map((activity) => (
          <ActivityChip key={activity.id} {...activity} />
        ))}
        {alarms.length > 0 && (
          <Chip
            icon={IconBellRinging}
            color="red"
            text={alarming.length === 1 ? `Alarm: ${alarming[0]}` : `${alarming.length} alarms`}
            details={alarms.map(({ text }) => text)}
            screen="live"
          />
        )}
      </Group>
    )
  );
}

export function TopBar(): ReactElement {
  const name = useBench(({ bench }) => bench?.config.name);
  const simulated = useBench(({ bench }) => bench?.simulated);
  return (
    <>
      <img className={classes.logo} src={logo} alt="" />
      <Text fw={650} truncate maw={280} flex="none">
        {name ?? 'Benchline'}
      </Text>
      {simulated && (
        <Badge color="grape" size="lg" flex="none" leftSection={<IconFlask size={16} aria-hidden />}>
          Simulated
        </Badge>
      )}
      <Status />
    </>
  );
}
