import { Button } from '@mantine/core';
import type { ReactElement } from 'react';

interface ChoiceProps {
  label: string;
  options: readonly { text: string; name?: string }[];
  chosen: number;
  onChoose(index: number): void;
}

/** Buttons rather than radios, which would keep the arrow keys for themselves. */
export function Choice({ label, options, chosen, onChoose }: ChoiceProps): ReactElement {
  return (
    <Button.Group aria-label={label} flex={1}>
      {options.map(({ text, name }, index) => (
        <Button
          key={text}
          size="compact-xs"
          h={26}
          px={4}
          flex="1 1 auto"
          variant={index === chosen ? 'filled' : 'default'}
          aria-label={name}
          aria-pressed={index === chosen}
          onClick={() => onChoose(index)}
        >
          {text}
        </Button>
      ))}
    </Button.Group>
  );
}
