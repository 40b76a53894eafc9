import { Button, Group, TextInput } from '@mantine/core';
import { useState, type ReactElement } from 'react';
import { api } from '../api';
import { Form } from '../components/Form';
import { attempt } from '../notices';

export function NoteField(): ReactElement {
  const [text, setText] = useState('');
  const add = async (): Promise<void> => {
    await api.live.addNote(text);
    setText('');
  };
  return (
    <Form onSubmit={() => attempt(add())}>
      <Group gap={6} wrap="nowrap">
        <TextInput
          w={260}
          aria-label="Note"
          placeholder="Note what you just did"
          maxLength={2000}
          value={text}
          onChange={(event) => setText(event.currentTarget.value)}
        />
        <Button type="submit" variant="default" disabled={text.trim() === ''}>
          Add note
        </Button>
      </Group>
    </Form>
  );
}
