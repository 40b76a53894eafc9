import type { Configuration } from '../../../shared/dcon/identity';
import { fromHex } from './frame';
import { query, type Request } from './request';

// These three only read, on every family. Nothing else is safe on a module of unknown kind.

const TEXT = /^[ -~]{0,24}$/;

export const readName = (address: number): Request<string> =>
  query(address, ['$', 'M'], 'give its name', TEXT, ([name]) => name);

export const readFirmware = (address: number): Request<string> =>
  query(address, ['$', 'F'], 'give its firmware version', TEXT, ([version]) => version.trim());

export const readConfiguration = (address: number): Request<Configuration> =>
  query(address, ['$', '2'], 'give its configuration', /^[\dA-F]{6}$/i, ([digits], from) => ({
    address: from,
    typeCode: fromHex(digits.slice(0, 2)),
    baudCode: fromHex(digits.slice(2, 4)),
    flags: fromHex(digits.slice(4)),
  }));
