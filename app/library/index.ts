// Whatever is exported here must keep working in every later release. Add to it only on purpose.

export { BenchlineError, type ErrorCode } from '../../shared/errors';

export { CustomLink } from '../../main/transport/custom';
export { openTransport } from '../../main/transport/open';
export type { Transport } from '../../main/transport/transport';

export type { AnalogInputModule } from '../../main/instruments/dcon/analog-input';
export type { AnalogOutputModule } from '../../main/instruments/dcon/analog-output';
export { DconBus } from '../../main/instruments/dcon/bus';
export type { DigitalModule } from '../../main/instruments/dcon/digital';

export type { AsciiCommand } from '../../main/instruments/zaber/ascii/command';
export type { AsciiDevice } from '../../main/instruments/zaber/ascii/device';
export { AsciiLine } from '../../main/instruments/zaber/ascii/line';
export type { AsciiReply } from '../../main/instruments/zaber/ascii/reply';
export type { Axis, AxisStatus, MoveOptions } from '../../main/instruments/motion/axis';
export { BINARY_COMMANDS, type BinaryCommand } from '../../main/instruments/zaber/binary/command';
export { BinaryLine } from '../../main/instruments/zaber/binary/line';
export type { BinaryReply } from '../../main/instruments/zaber/binary/reply';
export { AxisGroup } from '../../main/instruments/motion/group';
export type { ZaberDevice, ZaberLine } from '../../main/instruments/zaber/line';
export { readProductFile } from '../../main/instruments/motion/product-file';

export { analyse, type AnalyseOptions, type AnalysisResult } from '../../main/analysis/analyse';

export type { FoundDevice } from '../../shared/bench/discovery';
export { discover } from './discover';
export { openBench, openDemoBench, type Bench } from './bench';
export type { Plan, ScanOptions, ScanResult, SiteResult } from './scan';
export { simulate, type Simulator } from './simulator';
