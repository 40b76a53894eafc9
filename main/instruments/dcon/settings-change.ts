import type { Configuration } from '../../../shared/dcon/identity';
import { findRange } from '../../../shared/dcon/models';
import {
  BAUD_BITS,
  baudChoices,
  baudCodeOf,
  CHECKSUM_FLAG,
  DATA_FORMATS,
  FORMAT_BITS,
  formatChoices,
  type ModuleSettings,
} from '../../../shared/dcon/settings';
import { hex } from './frame';
import type { AnyModule } from './open-module';

/** Why the module cannot take these settings, to follow its name. */
export function firstProblem(
  { model, settings }: AnyModule,
  wanted: ModuleSettings,
  perChannel: boolean,
): string | undefined {
  const { baud, format, rangeCodes = [], enabled } = wanted;
  if (baud !== undefined && baud !== settings.baud && !baudChoices(model).includes(baud))
    return `cannot run at ${baud} baud`;
  if (format && format !== settings.format && !formatChoices(model).includes(format))
    return `has no ${format} format`;
  if (enabled && !enabled.includes(true)) return 'needs at least one channel on';
  if (model.kind === 'digital' || rangeCodes.length === 0) return undefined;
  if (rangeCodes.length !== settings.rangeCodes?.length) return `has ${settings.rangeCodes?.length} channels`;
  if (!perChannel && new Set(rangeCodes).size > 1) return 'has one range for all its channels';
  const unknown = rangeCodes.find(
    (code, channel) => code !== settings.rangeCodes?.[channel] && !findRange(model, code),
  );
  return unknown === undefined ? undefined : `has no range with the code ${hex(unknown)}`;
}

/** Changes the wanted bits, and keeps the rest as the module reported them. */
export function toConfiguration(
  module: AnyModule,
  { address, baud, checksum, format, rangeCodes }: ModuleSettings,
  perChannel: boolean,
): Configuration {
  const { typeCode, baudCode, flags } = module.identity.configuration;
  const withChecksum = checksum ? flags | CHECKSUM_FLAG : flags & ~CHECKSUM_FLAG;
  return {
    address,
    typeCode: (perChannel ? undefined : rangeCodes?.[0]) ?? typeCode,
    baudCode: baud === undefined ? baudCode : (baudCode & ~BAUD_BITS) | baudCodeOf(module.model.family, baud),
    flags:
      format && format !== module.settings.format
        ? (withChecksum & ~FORMAT_BITS) | DATA_FORMATS.indexOf(format)
        : withChecksum,
  };
}
