import type { ComponentType } from 'react';
import type { DevicePlace } from '../../shared/bench/edits';
import type { LineProtocol } from '../../shared/bench/protocols';
import { later } from '../later';

const ModuleSettingsDialog = later('ModuleSettingsDialog');
const ProfileDialog = later('ProfileDialog');

/** Each protocol's own dialog for one device's settings. */
export const SETTINGS_DIALOGS: Partial<
  Record<LineProtocol, ComponentType<DevicePlace & { onClose(): void }>>
> = {
  dcon: ModuleSettingsDialog,
  'modbus-rtu': ProfileDialog,
  'modbus-tcp': ProfileDialog,
  text: ProfileDialog,
};
