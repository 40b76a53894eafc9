import { Alert, List, Text } from '@mantine/core';
import type { ReactElement } from 'react';
import { followRanges } from '../../../shared/dcon/follow-settings';
import {
  INIT_ADDRESS,
  RECALIBRATION_MS,
  recalibrates,
  type ModuleSettings,
} from '../../../shared/dcon/settings';
import type { ModuleProps } from './module-props';

interface ChangeNotesProps extends ModuleProps {
  stored: ModuleSettings;
  draft: ModuleSettings;
}

/** What applying the draft takes, and what else it changes. */
export function ChangeNotes({ config, place, model, sheet, stored, draft }: ChangeNotesProps): ReactElement {
  const changed = (...keys: (keyof ModuleSettings)[]): boolean =>
    keys.some((key) => String(stored[key]) !== String(draft[key]));
  const changesLink = changed('baud', 'checksum');
  const restarts =
    changesLink || changed('address', 'format') || (changed('rangeCodes') && !sheet.rangePerChannel);
  const notes = [
    ...followRanges(config, place, sheet, draft).notes,
    model.kind === 'analog-output' &&
      changed('rangeCodes') &&
      'A new range changes what the outputs give at once.',
    restarts &&
      recalibrates(model) &&
      `The module recalibrates itself after this change, and gives no readings for ${RECALIBRATION_MS / 1000} s.`,
    place.address === INIT_ADDRESS &&
      'A module at address 0 is usually in INIT mode. It keeps the address above once it leaves that mode.',
  ].filter((note) => typeof note === 'string');

  return (
    <>
      {changesLink && place.address !== INIT_ADDRESS && (
        <Alert color="yellow" py="xs" title="Baud rate and checksum change only in INIT mode">
          <List type="ordered" size="sm">
            <List.Item>Switch this module off. Only one may be in INIT mode at a time.</List.Item>
            <List.Item>Set its switch to INIT, or wire its INIT terminal to GND.</List.Item>
            <List.Item>Switch it on, and press Apply.</List.Item>
          </List>
        </Alert>
      )}
      {notes.length > 0 && (
        <Alert color="blue" py="xs">
          {notes.map((note) => (
            <Text key={note} size="sm">
              {note}
            </Text>
          ))}
        </Alert>
      )}
    </>
  );
}
