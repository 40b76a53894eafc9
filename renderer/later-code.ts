// What the first paint does not need: the other screens, and the forms that bring in the schemas.

export { CheckDialog } from './devices/check/CheckDialog';
export { ComputedCard } from './devices/ComputedCard';
export { ComputedDialog } from './devices/ComputedDialog';
export { InputDialog } from './devices/InputDialog';
export { LineDialog } from './devices/LineDialog';
export { ModuleSettingsDialog } from './devices/module-settings/ModuleSettingsDialog';
export { NameChannelsDialog } from './devices/NameChannelsDialog';
export { OutputDialog } from './devices/OutputDialog';
export { AddDeviceDialog } from './devices/profiles/AddDeviceDialog';
export { ProfileDialog } from './devices/profiles/ProfileDialog';
export { ProfileEditor } from './devices/profiles/ProfileEditor';
export { SearchResult } from './devices/SearchResult';
export { LiveScreen as live } from './live/LiveScreen';
export { MotionScreen as motion } from './motion/MotionScreen';
export { RunsScreen as runs } from './runs/RunsScreen';
export { ScanScreen as scan } from './scan/ScanScreen';
export { SequencesScreen as sequences } from './sequences/SequencesScreen';
