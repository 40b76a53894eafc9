import type { DeviceRecord } from './state';

export function deviceWords({ model, firmware, serialNumber }: DeviceRecord): string {
  return [model, firmware && `firmware ${firmware}`, serialNumber && `serial number ${serialNumber}`]
    .filter(Boolean)
    .join(', ');
}
