import { Group, Text } from '@mantine/core';
import type { ReactElement, ReactNode } from 'react';
import { PageTitle } from './PageTitle';
import classes from './Screen.module.css';

interface ScreenProps {
  title: string;
  description?: ReactNode;
  /** Buttons at the right of the heading. */
  actions?: ReactNode;
  children?: ReactNode;
}

/** A heading that stays put, above a column that fills the window and scrolls. */
export function Screen({ title, description, actions, children }: ScreenProps): ReactElement {
  return (
    <div className={classes.screen}>
      <Group className={classes.heading} wrap="nowrap">
        <PageTitle>{title}</PageTitle>
        <Text component="div" c="dimmed" size="sm" flex={1} miw={0}>
          {description}
        </Text>
        <Group gap="xs" wrap="nowrap">
          {actions}
        </Group>
      </Group>
      <div className={classes.body}>{children}</div>
    </div>
  );
}
