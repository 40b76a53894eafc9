import { Text } from '@mantine/core';
import { modals } from '@mantine/modals';
import type { ReactNode } from 'react';

interface Question {
  title: string;
  message: ReactNode;
  /** The button's words, such as "Delete run". */
  confirmLabel: string;
  danger?: boolean;
}

export function confirmHoming(title: string, confirmLabel: string): Promise<boolean> {
  const message =
    'Homing travels all the way to the home sensor, past any soft limit. Check that nothing is in the way: ' +
    'objective, tubing, cables or hands.';
  return confirm({ title, message, confirmLabel });
}

/** Cancel has the focus, so that a stray Enter agrees to nothing. */
export function confirm({ title, message, confirmLabel, danger }: Question): Promise<boolean> {
  return new Promise((resolve) => {
    modals.openConfirmModal({
      title,
      children: (
        <Text component="div" size="sm">
          {message}
        </Text>
      ),
      labels: { confirm: confirmLabel, cancel: 'Cancel' },
      confirmProps: { color: danger ? 'red' : undefined },
      cancelProps: { 'data-autofocus': true },
      onConfirm: () => resolve(true),
      onClose: () => resolve(false),
    });
  });
}
