import { ModuleEditor } from '../../../main/instruments/dcon/module-editor';
import type { DevicePlace } from '../../../shared/bench/edits';
import type { AreaHandlers } from '../context';

export const modulesHandlers: AreaHandlers<'modules'> = ({ workbench }) => {
  const editor = (place: DevicePlace): ModuleEditor => new ModuleEditor(workbench, place);
  return {
    sheet: (place) => editor(place).sheet(),
    apply: ({ place, settings }) => editor(place).apply(settings),
    remember: ({ place, change }) => editor(place).remember(change),
    setWatchdog: ({ place, timeoutS }) => editor(place).setWatchdog(timeoutS),
    clearTrip: (place) => editor(place).clearTrip(),
  };
};
