import { Accordion, Alert, Card, Group, Stack, Text, Title } from '@mantine/core';
import { IconAlertTriangle, IconCircleX, IconInfoCircle } from '@tabler/icons-react';
import type { ReactElement, ReactNode } from 'react';
import type { Xy } from '../../shared/plate/xy';
import { NumberField } from '../components/NumberField';
import classes from './scan.module.css';

/** What is left of the window for a picture, under the heading and the steps and above Back and Next. */
export const PICTURE_HEIGHT = 'var(--picture-height, max(240px, 100vh - 320px))';

interface PanelProps {
  title?: string;
  /** `wide` takes the room that the others leave. */
  size?: 'wide' | 'narrow';
  children: ReactNode;
}

/** One column of a step. Without a title it holds a picture, which sits in its middle. */
export function Panel({ title, size, children }: PanelProps): ReactElement {
  return (
    <Card className={classes.panel} data-size={size}>
      <Stack gap="sm" my={title ? undefined : 'auto'}>
        {title && <Title order={2}>{title}</Title>}
        {children}
      </Stack>
    </Card>
  );
}

export function Hint({ children }: { children: ReactNode }): ReactElement {
  return (
    <Text size="sm" c="dimmed">
      {children}
    </Text>
  );
}

const NOTICES = {
  info: { color: 'blue', Icon: IconInfoCircle, role: 'note' },
  warning: { color: 'yellow', Icon: IconAlertTriangle, role: 'status' },
  problem: { color: 'red', Icon: IconCircleX, role: 'alert' },
};

/** Draws nothing without children. */
export function Notice({ kind, children }: { kind: keyof typeof NOTICES; children: ReactNode }): ReactNode {
  const { color, Icon, role } = NOTICES[kind];
  if (!children) return null;
  return (
    <Alert color={color} role={role} icon={<Icon size={18} aria-hidden />} p="xs" className={classes.notice}>
      {children}
    </Alert>
  );
}

/** Settings that stay out of the way until wanted. They start open when one of them is in use. */
export function More({
  title,
  inUse,
  children,
}: {
  title: string;
  inUse: boolean;
  children: ReactNode;
}): ReactElement {
  return (
    <Accordion variant="contained" defaultValue={inUse ? 'more' : null} transitionDuration={0}>
      <Accordion.Item value="more">
        <Accordion.Control classNames={{ label: classes.moreLabel }}>{title}</Accordion.Control>
        <Accordion.Panel>
          <Stack gap="sm">{children}</Stack>
        </Accordion.Panel>
      </Accordion.Item>
    </Accordion>
  );
}

export function Row({ children }: { children: ReactNode }): ReactElement {
  return (
    <Group grow align="flex-start" gap="sm" wrap="nowrap">
      {children}
    </Group>
  );
}

interface PairProps {
  labels: [string, string];
  value: Xy;
  onChange(value: Xy): void;
  unit?: string;
  /** Left out: a length, which is more than zero. */
  rules?: { min: number; max: number; integer?: boolean };
}

export function PairField({ labels, value: [a, b], onChange, unit, rules }: PairProps): ReactElement {
  const shared = { unit, ...(rules ?? { above: 0, max: 10_000 }) };
  return (
    <Row>
      <NumberField {...shared} label={labels[0]} value={a} onChange={(next: number) => onChange([next, b])} />
      <NumberField {...shared} label={labels[1]} value={b} onChange={(next: number) => onChange([a, next])} />
    </Row>
  );
}

/** Names and values, one pair a line. A pair without a value is left out. */
export function Facts({
  label,
  facts,
}: {
  label: string;
  facts: [string, string | false | undefined][];
}): ReactElement {
  return (
    <table className={classes.facts} aria-label={label}>
      <tbody>
        {facts.map(
          ([name, value]) =>
            value && (
              <tr key={name}>
                <th scope="row">{name}</th>
                <td>{value}</td>
              </tr>
            ),
        )}
      </tbody>
    </table>
  );
}
