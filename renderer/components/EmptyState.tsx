import { Group, Stack, Text, ThemeIcon, Title } from '@mantine/core';
import type { Icon } from '@tabler/icons-react';
import type { ReactElement, ReactNode } from 'react';

interface EmptyStateProps {
  icon: Icon;
  title: string;
  /** Says what to do next. */
  children: ReactNode;
  actions?: ReactNode;
}

export function EmptyState({ icon: Picture, title, children, actions }: EmptyStateProps): ReactElement {
  return (
    <Stack align="center" justify="center" gap="xs" flex={1} p="xl" ta="center">
      <ThemeIcon size={56} radius="xl" variant="light">
        <Picture size={30} stroke={1.5} aria-hidden />
      </ThemeIcon>
      <Title order={2}>{title}</Title>
      <Text component="div" c="dimmed" size="sm" maw={460}>
        {children}
      </Text>
      {actions && <Group mt="xs">{actions}</Group>}
    </Stack>
  );
}
