import { notifications } from '@mantine/notifications';
import type { ActiveAlarm } from '../shared/bench/alarm-state';
import { hasCode, messageOf } from '../shared/errors';

const closeButtonProps = { 'aria-label': 'Dismiss' };

/** Stays until it is dismissed. Work that the user stopped is no error. */
export function showError(error: unknown, title?: string): void {
  if (hasCode(error, 'aborted')) return;
  const message = messageOf(error);
  notifications.show({ id: message, title, message, color: 'red', autoClose: false, closeButtonProps });
}

export function showAlarm({ channel, cause, text }: ActiveAlarm): void {
  const title = `Alarm at ${new Date().toLocaleTimeString()}`;
  const notice = {
    id: `${cause} ${channel}`,
    title,
    message: text,
    color: 'red',
    autoClose: false,
    closeButtonProps,
  };
  notifications.show(notice);
  notifications.update(notice);
}

export function showDone(message: string): void {
  notifications.show({ id: message, message, color: 'teal', role: 'status', closeButtonProps });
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
