import { Alert, Button, Group, Text, TextInput } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { IconMessageQuestion } from '@tabler/icons-react';
import { useRef, useState, type ReactElement } from 'react';
import { answerProblem } from '../../shared/sequence/answers';
import type { Wanted } from '../../shared/sequence/state';
import { LONGEST_MESSAGE } from '../../shared/sequence/step';
import { limitWords } from '../../shared/sequence/words';
import { api } from '../api';
import { Form } from '../components/Form';
import { unitSection } from '../components/NumberField';
import { attempt } from '../notices';

const PLACEHOLDERS: Record<Wanted['kind'], string> = {
  confirmation: 'Answer, if there is one',
  number: 'A number',
  text: 'Your answer',
  serial: 'Type or scan it',
};

/** A character that nothing else wants. A space presses a button, and AltGr reports itself as Ctrl and Alt. */
function isStrayCharacter({ key, ctrlKey, altKey, metaKey, target }: KeyboardEvent): boolean {
  const isShortcut = metaKey || ctrlKey !== altKey;
  const isWanted =
    target instanceof Element && target.closest('input, textarea, select, [role="dialog"], [role="menu"]');
  return /^\S$/u.test(key) && !isShortcut && !isWanted;
}

/** The field takes the focus and Enter sends it, which is all that a barcode reader needs. */
export function Question({ question, wanted }: { question: string; wanted: Wanted }): ReactElement {
  const [text, setText] = useState('');
  const [problem, setProblem] = useState<string>();
  const field = useRef<HTMLInputElement>(null);
  // After a click elsewhere a scanned number would be lost, with the last part's PASS still showing.
  useWindowEvent('keydown', (event) => isStrayCharacter(event) && field.current?.focus());
  const submit = (): void => {
    const found = answerProblem(wanted, text);
    setProblem(found);
    if (!found) void attempt(api.sequences.answer({ text, id: wanted.id }));
  };
  return (
    <Alert icon={<IconMessageQuestion aria-hidden />} p="xs" flex="none">
      <Form onSubmit={submit} onChange={() => setProblem(undefined)}>
        <Text size="sm" fw={600} mb={6} style={{ overflowWrap: 'anywhere' }}>
          {question}
        </Text>
        <Group gap="xs" wrap="nowrap" align="start">
          <TextInput
            {...unitSection(wanted.unit)}
            ref={field}
            flex={1}
            size="xs"
            autoFocus
            autoComplete="off"
            maxLength={LONGEST_MESSAGE}
            aria-label={wanted.kind === 'serial' ? 'Serial number' : 'Answer'}
            placeholder={limitWords(wanted) || PLACEHOLDERS[wanted.kind]}
            error={problem}
            value={text}
            onChange={(event) => setText(event.currentTarget.value)}
          />
          <Button size="xs" type="submit">
            Continue
          </Button>
          {wanted.mayFinish && (
            <Button
              size="xs"
              px="xs"
              variant="default"
              onClick={() => void attempt(api.sequences.finishParts())}
            >
              No more parts
            </Button>
          )}
        </Group>
      </Form>
    </Alert>
  );
}
