import { Button, Code, Group, Modal, Stack, Switch, Text, TextInput } from '@mantine/core';
import { useEffect, useRef, useState, type ReactElement } from 'react';
import type { LineConfig } from '../../shared/bench/config';
import { PROTOCOL_INFO } from '../../shared/bench/protocols';
import { messageOf } from '../../shared/errors';
import type { WireEntry } from '../../shared/wire-entry';
import { api } from '../api';
import { Form } from '../components/Form';
import { attempt, attemptSave } from '../notices';
import classes from './Terminal.module.css';

const SHOWN_ENTRIES = 300;
const REFRESH_MS = 300;

const timeOfDay = new Intl.DateTimeFormat('en-GB', {
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
  fractionalSecondDigits: 3,
});

function useWireLog(line: string, following: boolean): WireEntry[] {
  const [entries, setEntries] = useState<WireEntry[]>([]);
  useEffect(() => {
    if (!following) return;
    let shown: WireEntry[] = [];
    let timer: ReturnType<typeof setTimeout> | undefined;
    let ended = false;
    const fetchMore = async (): Promise<void> => {
      const more = await attempt(api.devices.wireLog({ line, afterSerial: shown.at(-1)?.serial ?? 0 }));
      if (ended || !more) return;
      if (more.length > 0) setEntries((shown = [...shown, ...more].slice(-SHOWN_ENTRIES)));
      timer = setTimeout(() => void fetchMore(), REFRESH_MS);
    };
    void fetchMore();
    return () => {
      ended = true;
      clearTimeout(timer);
    };
  }, [line, following]);
  return entries;
}

export function Terminal({ line, onClose }: { line: LineConfig; onClose(): void }): ReactElement {
  const [following, setFollowing] = useState(true);
  const [text, setText] = useState('');
  const [answer, setAnswer] = useState<{ text: string; failed?: boolean }>();
  const entries = useWireLog(line.name, following);
  const log = useRef<HTMLDivElement>(null);
  useEffect(() => void log.current?.scrollTo({ top: log.current.scrollHeight }), [entries]);

  const send = (): void => {
    setAnswer(undefined);
    api.devices.send({ line: line.name, text }).then(
      (replies) => setAnswer({ text: replies.join('\n') || 'No reply' }),
      (error: unknown) => setAnswer({ text: messageOf(error), failed: true }),
    );
  };

  return (
    <Modal opened size={1080} title={`Terminal of "${line.name}"`} onClose={onClose}>
      <Stack gap="xs">
        <Group justify="space-between">
          <Switch label="Follow the traffic" checked={following} onChange={() => setFollowing(!following)} />
          <Button
            size="xs"
            variant="default"
            onClick={() => void attemptSave(api.devices.saveWireLog(line.name))}
          >
            Save log
          </Button>
        </Group>
        <div ref={log} className={classes.log} role="region" aria-label="Wire log" tabIndex={0}>
          {entries.map(({ serial, wallMs, direction, raw, meaning }) => (
            <div key={serial} className={classes.entry} data-direction={direction}>
              <span>{timeOfDay.format(wallMs)}</span>
              <span>{direction}</span>
              <span>{raw}</span>
              <span>{meaning}</span>
            </div>
          ))}
        </div>
        <Form onSubmit={send}>
          <Group gap="xs" align="flex-end">
            <TextInput
              flex={1}
              label="Raw command"
              description="Sent as typed. It can move stages and switch outputs, and soft limits do not apply."
              placeholder={PROTOCOL_INFO[line.protocol].example}
              data-autofocus
              maxLength={500}
              value={text}
              onChange={(event) => setText(event.currentTarget.value)}
            />
            <Button type="submit" disabled={text.trim() === ''}>
              Send
            </Button>
          </Group>
        </Form>
        <Text component="div" role="status" size="sm" c={answer?.failed ? 'red' : undefined} mih={24}>
          {answer?.failed ? answer.text : answer && <Code block>{answer.text}</Code>}
        </Text>
      </Stack>
    </Modal>
  );
}
