import { Button, Group, Stack } from '@mantine/core';
import { notifications, notificationsStore, type NotificationData } from '@mantine/notifications';
import type { ActiveAlarm } from '../shared/bench/alarm-state';
import { hasCode, messageOf, OWN_FAULT, toFault } from '../shared/errors';
import { api, onOwnFault } from './api';
import { logError } from './frame/log-error';

const MOST_SHOWN = 3;
const UNDO_SHOWN_MS = 15_000;
const IN_USE_SHOWN_MS = 8000;
const REFUSAL_SHOWN_MS = 20_000;
/** A click was refused and nothing happened, so the notice is out of date once the user has put that right. */
const REFUSALS = ['not-homed', 'out-of-range', 'invalid-input'] as const;
const ALARM_ID = 'alarm ';

/** Makes room, alarms going last: Mantine would queue the newest notice behind old ones that nobody has dismissed. */
function present(notice: NotificationData & { id: string }): void {
  const others = notificationsStore
    .getState()
    .notifications.map(({ id = '' }) => id)
    .filter((id) => id !== notice.id);
  if (others.length >= MOST_SHOWN)
    notifications.hide(others.find((id) => !id.startsWith(ALARM_ID)) ?? others[0] ?? '');
  notifications.show({ ...notice, closeButtonProps: { 'aria-label': 'Dismiss' } });
  notifications.update(notice);
}

/** Stays until it is dismissed, or its button has been pressed. */
export function showWarning(
  title: string,
  text: string,
  action?: { label: string; work(): Promise<unknown> },
): void {
  const act = (): void => {
    notifications.hide(text);
    void action?.work();
  };
  const message = (
    <Stack gap={6} align="flex-start">
      {text}
      {action && (
        <Button variant="default" size="xs" onClick={act}>
          {action.label}
        </Button>
      )}
    </Stack>
  );
  present({ id: text, title, message, color: 'red', autoClose: false });
}

function showOwnFault(error: Error, title = 'Something went wrong'): void {
  logError(error);
  showWarning(title, `${OWN_FAULT}: ${error.message}`, {
    label: 'Save diagnostics…',
    work: () => attemptSave(api.app.saveDiagnostics()),
  });
}

onOwnFault(showOwnFault);

function shownForMs(error: unknown): number | false {
  if (hasCode(error, 'in-use')) return IN_USE_SHOWN_MS;
  return REFUSALS.some((code) => hasCode(error, code)) && REFUSAL_SHOWN_MS;
}

/** Stays until it is dismissed, unless it only refuses a click. Work that the user stopped is no error. */
export function showError(error: unknown, title?: string): void {
  if (hasCode(error, 'aborted')) return;
  if (error instanceof Error && toFault(error).code === 'internal') return showOwnFault(error, title);
  const message = messageOf(error);
  present({ id: message, title, message, color: 'red', autoClose: shownForMs(error) });
}

/** An alarm that a newly loaded window finds has tripped at some earlier time, so it gets none. */
export function showAlarm({ channel, cause, text }: ActiveAlarm, trippedAt?: Date): void {
  const title = trippedAt ? `Alarm at ${trippedAt.toTimeString().slice(0, 8)}` : 'Alarm';
  present({ id: `${ALARM_ID}${cause} ${channel}`, title, message: text, color: 'red', autoClose: false });
}

/** Stays until it is dismissed, or until the function that it returns is called. */
export function showNote(title: string, message: string): () => void {
  present({ id: title, title, message, autoClose: false });
  return () => notifications.hide(title);
}

export function showDone(message: string): void {
  present({ id: message, message, color: 'teal', role: 'status' });
}

/** For a change that one click has made, and one click takes back. */
export function showUndo(text: string, undo: () => Promise<unknown>): void {
  const takeBack = (): void => {
    notifications.hide(text);
    void attempt(undo(), 'It was not undone');
  };
  const message = (
    <Group justify="space-between" wrap="nowrap">
      {text}
      <Button variant="default" size="compact-xs" flex="none" onClick={takeBack}>
        Undo
      </Button>
    </Group>
  );
  present({ id: text, message, color: 'teal', role: 'status', autoClose: UNDO_SHOWN_MS });
}

/** For a call that asks where to save, and resolves with the path unless the user cancels. */
export async function attemptSave(work: Promise<string | undefined>): Promise<void> {
  const path = await attempt(work);
  if (path) showDone(`Saved ${path}`);
}

/** For a click whose failure only needs showing. Never rejects: it resolves with undefined instead. */
export async function attempt<T>(work: Promise<T>, title?: string): Promise<T | undefined> {
  try {
    return await work;
  } catch (error) {
    showError(error, title);
    return undefined;
  }
}
