import { BenchlineError } from '../../../../shared/errors';
import { findProduct, modelName } from '../../../../shared/zaber/products';
import { deviceLabel, type ZaberLineOptions } from '../line';
import { BinaryAxis } from './axis';
import type { Channel } from './channel';
import { BINARY_COMMANDS as C } from './command';
import { BinaryDevice } from './device';
import { ifSupported } from './error-codes';

const JOYSTICK_IDS = new Set([3003, 51000]);

export interface Identified {
  device: BinaryDevice;
  axis: BinaryAxis | undefined;
}

/** Reads only. */
export async function identify(
  channel: Channel,
  lineOptions: ZaberLineOptions,
  signal?: AbortSignal,
): Promise<Identified> {
  const { products, onMoveFailed } = lineOptions;
  const options = { signal };
  const productId = await channel.read(C.returnId, options);
  const version = await channel.read(C.returnFirmware, options);
  const product = findProduct(productId, products);
  const model = modelName(productId, product);
  const firmware = (version / 100).toFixed(2);
  channel.label = deviceLabel(model, channel.address);
  if (version < 500) {
    const message = `${channel.label} has firmware ${firmware}. Benchline needs 5.00 or later.`;
    throw new BenchlineError('unsupported', message, { device: channel.label });
  }
  const serial = version >= 530 ? await ifSupported(channel.read(C.returnSerialNumber, options)) : undefined;
  const identity = { productId, model, firmware, ...(serial ? { serialNumber: String(serial) } : {}) };

  const resolution = JOYSTICK_IDS.has(productId)
    ? undefined
    : await ifSupported(channel.setting(C.resolution, options));
  if (!resolution) return { device: new BinaryDevice(channel, identity, undefined), axis: undefined };
  const mayBeController = version >= 600 && !product?.size;
  const peripheralId = mayBeController
    ? await ifSupported(channel.setting(C.peripheralId, options))
    : undefined;
  const axis = new BinaryAxis(
    { channel, version, productId },
    {
      label: channel.label,
      productId: peripheralId || productId,
      isPeripheral: Boolean(peripheralId),
      firmware,
      resolution,
      products,
      onMoveFailed,
    },
  );
  return { device: new BinaryDevice(channel, identity, axis), axis };
}
