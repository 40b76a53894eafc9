import { switchSetting, type Setting } from './axis-settings';
import type { AsciiDeviceSpec } from './models';
import { LONGEST_PACKET } from './packet';
import { BUFFER_COUNT, STREAM_COUNT } from './streams';
import { TRIGGER_COUNT } from './triggers';

export function deviceSettings(spec: AsciiDeviceSpec, firmware: number): Map<string, Setting> {
  const streamsSince = spec.axes.length === 0 ? Infinity : firmware < 700 ? 614 : 705;
  const rows: [name: string, since: number, setting: Setting][] = [
    ['deviceid', 0, { value: spec.deviceId }],
    ['device.id', 700, { value: spec.deviceId }],
    [
      'device.hw.modified',
      724,
      { value: Number(spec.axes.some((axis) => axis.modified && !axis.peripheralId)) },
    ],
    ['version.build', 617, { value: 1 }],
    ['get.settings.max', 735, { value: 1 }],
    ['system.serial', 615, { value: spec.serialNumber }],
    ['system.axiscount', 0, { value: spec.axes.length }],
    ['system.voltage', 0, { value: 47.8 }],
    ['system.temperature', 0, { value: 31.5 }],
    ['system.access', 0, { value: 1, range: [1, 2] }],
    ['system.led.enable', 0, switchSetting(1)],
    ['comm.address', 0, { value: spec.address, range: [1, 99] }],
    ['comm.alert', 0, switchSetting(0)],
    ['comm.checksum', 0, { value: 0, range: [0, firmware < 700 ? 1 : 2] }],
    ['comm.protocol', 0, { value: 2, range: [1, 2] }],
    ['comm.packet.size.max', 726, { value: LONGEST_PACKET }],
    ['comm.word.size.max', 726, { value: 50 }],
    ['comm.command.packets.max', 726, { value: 10 }],
    ['stream.numstreams', streamsSince, { value: STREAM_COUNT }],
    ['stream.numbufs', streamsSince, { value: BUFFER_COUNT }],
    [
      'lockstep.numgroups',
      spec.axes.length > 1 ? 615 : Infinity,
      { value: Math.floor(spec.axes.length / 2) },
    ],
    ['trigger.numtriggers', 706, { value: TRIGGER_COUNT }],
    ['trigger.numactions', 706, { value: 2 }],
  ];
  return new Map(rows.filter(([, since]) => firmware >= since).map(([name, , setting]) => [name, setting]));
}
