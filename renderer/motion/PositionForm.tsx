import { Button, Checkbox, Group, Stack, TextInput } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import type { NamedPosition } from '../../shared/bench/axis-config';
import { api } from '../api';
import { Form } from '../components/Form';
import type { JogAxis } from '../components/jog/use-jog-axes';
import { attempt } from '../notices';
import { nextPositionName, positionAxes, savePosition } from './positions';

interface PositionFormProps {
  axes: readonly JogAxis[];
  positions: readonly NamedPosition[];
  /** Its present name, when a position is being renamed. */
  renaming: string | undefined;
  onClose(): void;
}

export function PositionForm({ axes, positions, renaming, onClose }: PositionFormProps): ReactElement {
  const [text, setText] = useState(renaming ?? nextPositionName);
  const [chosen, setChosen] = useState(() => positionAxes(axes));
  const name = text.trim();
  const isTaken = name !== renaming && positions.some((position) => position.name === name);
  const isValid = name !== '' && (renaming ? !isTaken : chosen.length > 0);

  const submit = async (): Promise<void> => {
    const renamed = (from: string): Promise<boolean | undefined> =>
      attempt(api.motion.renamePosition({ name: from, to: name }).then(() => true));
    if (isValid && (await (renaming ? renamed(renaming) : savePosition(name, chosen)))) onClose();
  };

  return (
    <Form onSubmit={submit}>
      <Stack>
        <TextInput
          label="Name"
          data-autofocus
          maxLength={100}
          value={text}
          error={renaming && isTaken && 'Another position has this name'}
          onFocus={(event) => event.currentTarget.select()}
          onChange={(event) => setText(event.currentTarget.value)}
        />
        {!renaming && (
          <Checkbox.Group label="Axes that it moves" value={chosen} onChange={setChosen}>
            <Group mt={6}>
              {axes.map((axis) => (
                <Checkbox
                  key={axis.name}
                  value={axis.name}
                  label={axis.name}
                  disabled={axis.unit === 'native'}
                />
              ))}
            </Group>
          </Checkbox.Group>
        )}
        <Group justify="flex-end">
          <Button variant="default" onClick={onClose}>
            Cancel
          </Button>
          <Button type="submit" disabled={!isValid}>
            {isTaken && !renaming ? 'Replace' : 'Save'}
          </Button>
        </Group>
      </Stack>
    </Form>
  );
}
