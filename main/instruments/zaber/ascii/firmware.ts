/** "7.10" is 710: as a decimal number it would lose its zero. */
export function firmwareNumber(version: string): number | undefined {
  const match = /^(\d+)\.(\d\d?)$/.exec(version);
  return match ? Number(match[1]) * 100 + Number(match[2]) : undefined;
}

/** The first firmware that has each of these. */
export const SINCE = {
  firmware7: 700,
  parkingSetting: 705,
  driverCommand: 711,
  modifiedSetting: 724,
  speedPerMove: 725,
  splitCommands: 726,
  scheduledOutput: 737,
};
