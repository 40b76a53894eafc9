// Whatever is exported here must keep working in every later release. Add to it only on purpose.

export { BenchlineError, type ErrorCode } from '../../shared/errors';

export { CustomLink } from '../../main/transport/custom';
export { openTransport } from '../../main/transport/open';
export type { Transport } from '../../main/transport/transport';

export type { AnalogInputModule } from '../../main/dcon/analog-input';
export type { AnalogOutputModule } from '../../main/dcon/analog-output';
export { DconBus } from '../../main/dcon/bus';
export type { DigitalModule } from '../../main/dcon/digital';

export type { AsciiCommand } from '../../main/zaber/ascii/command';
export type { AsciiDevice } from '../../main/zaber/ascii/device';
export { AsciiLine } from '../../main/zaber/ascii/line';
export type { AsciiReply } from '../../main/zaber/ascii/reply';
export type { Axis, AxisStatus, MoveOptions } from '../../main/zaber/axis';
export { BINARY_COMMANDS, type BinaryCommand } from '../../main/zaber/binary/command';
export { BinaryLine } from '../../main/zaber/binary/line';
export type { BinaryReply } from '../../main/zaber/binary/reply';
export { AxisGroup } from '../../main/zaber/group';
export type { ZaberDevice, ZaberLine } from '../../main/zaber/line';
export { readProductFile } from '../../main/zaber/product-file';

export type { FoundDevice } from '../../shared/bench/discovery';
export { discover } from './discover';
export { openBench, openDemoBench, type Bench } from './bench';
export type { Plan, ScanOptions, ScanResult, SiteResult } from './scan';
export { simulate, type Simulator } from './simulator';
