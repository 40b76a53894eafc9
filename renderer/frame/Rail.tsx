import { ActionIcon, Tooltip, UnstyledButton, useComputedColorScheme } from '@mantine/core';
import { IconMoon, IconSun } from '@tabler/icons-react';
import type { ReactElement } from 'react';
import { SCREEN_LABELS, SCREEN_NAMES } from '../../shared/screens';
import { api } from '../api';
import { navigate, useScreen } from '../navigation';
import { attempt } from '../notices';
import classes from './Frame.module.css';
import { SCREEN_ICONS } from './screens';

function ThemeButton(): ReactElement {
  const other = useComputedColorScheme() === 'dark' ? 'light' : 'dark';
  const label = `Use the ${other} theme`;
  return (
    <Tooltip label={label} position="right">
      <ActionIcon
        variant="subtle"
        color="gray"
        size="lg"
        mt="auto"
        mx="auto"
        aria-label={label}
        onClick={() => attempt(api.app.setTheme(other))}
      >
        {other === 'dark' ? <IconMoon size={20} /> : <IconSun size={20} />}
      </ActionIcon>
    </Tooltip>
  );
}

export function Rail(): ReactElement {
  const current = useScreen();
  return (
    <nav className={classes.rail} aria-label="Screens">
      {SCREEN_NAMES.map((name) => {
        const Picture = SCREEN_ICONS[name];
        return (
          <UnstyledButton
            key={name}
            className={classes.link}
            aria-current={name === current ? 'page' : undefined}
            onClick={() => navigate(name)}
          >
            <Picture size={24} stroke={1.6} aria-hidden />
            {SCREEN_LABELS[name]}
          </UnstyledButton>
        );
      })}
      <ThemeButton />
    </nav>
  );
}
