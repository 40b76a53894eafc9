import { demoWellVolts } from '../../../main/simulator/demo-plate';
import { fitCalibration, plateToStage } from '../../../shared/plate/calibration';
import { wellCentreMm } from '../../../shared/plate/plate';

/** A plate on the stage, with the demo plate's dilutions unless `wellV` is given. `spotMm` softens its edges. */
export function layPlate(plate, options) {
  const { a1Mm, turnDeg = 0, spotMm = 0.001, wallV = 0.02 } = options;
  const { wellV = (row, column) => demoWellVolts(row % 8, column % 12) } = options;
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of((turnDeg * Math.PI) / 180));
  const [pitchMm, radiusMm] = [plate.pitchMm[0], plate.wellSizeMm[0] / 2];
  return {
    centreMm: (row, column) => [
      a1Mm[0] + pitchMm * (column * cos - row * sin),
      a1Mm[1] + pitchMm * (column * sin + row * cos),
    ],
    volts(xMm, yMm) {
      const [dx, dy] = [xMm - a1Mm[0], yMm - a1Mm[1]];
      const [along, down] = [dx * cos + dy * sin, dy * cos - dx * sin];
      const [column, row] = [along, down].map((mm) => Math.round(mm / pitchMm));
      if (row < 0 || row >= plate.rows || column < 0 || column >= plate.columns) return wallV;
      const off = [along - column * pitchMm, down - row * pitchMm].map(Math.abs);
      const outsideMm = (plate.wellShape === 'round' ? Math.hypot(...off) : Math.max(...off)) - radiusMm;
      return wallV + (wellV(row, column) - wallV) / (1 + Math.exp((4 * outsideMm) / spotMm));
    },
  };
}

/** How far the worst of all the plate's wells lies from where this calibration puts it. */
export function worstWellMm(plate, calibration, centreMm) {
  const fit = fitCalibration(plate, calibration);
  const errorsMm = Array.from({ length: plate.rows * plate.columns }, (_, index) => {
    const [row, column] = [Math.floor(index / plate.columns), index % plate.columns];
    const [[x, y], [trueX, trueY]] = [
      plateToStage(fit, wellCentreMm(plate, { row, column })),
      centreMm(row, column),
    ];
    return Math.hypot(x - trueX, y - trueY);
  });
  return Math.max(...errorsMm);
}
