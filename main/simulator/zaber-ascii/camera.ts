import type { SimulatedAsciiAxis } from './axis';
import type { SimulatedAsciiDevice } from './device';

/** Older frames are forgotten, so that a demo left scanning does not fill memory. */
const REMEMBERED_FRAMES = 50_000;

export interface CameraFrame {
  atMs: number;
  /** Where the stage really was. */
  xMm: number;
  yMm: number;
  focusMm: number;
  /** The level of the direction input. */
  forward: boolean;
  /** How far the stage and the focus moved during the exposure. */
  blurMm: number;
  focusBlurMm: number;
}

interface CameraRig {
  stage: SimulatedAsciiDevice;
  x: SimulatedAsciiAxis;
  y: SimulatedAsciiAxis;
  focusDevice?: SimulatedAsciiDevice;
}

/**
 * Triggered by a rising edge of the stage's output 1, with output 2 as its direction input.
 * It holds input 1 of the focus device high while it exposes.
 */
export class SimulatedCamera {
  readonly frames: CameraFrame[] = [];
  /** Set in a real camera's own software. With 0 it is a line camera, which has no exposure signal. */
  exposureUs = 100;
  /** Its exposure signal is an open collector, which stays low unless output 1 of the focus device pulls it up. */
  needsPullUp = false;
  /** Triggers that came during an exposure. */
  missed = 0;
  #exposing = false;

  constructor(private readonly rig: CameraRig) {
    rig.stage.io.changed.on(({ port, channel, value }) => {
      if (port === 'do' && channel === 1 && value === 1) this.trigger();
    });
  }

  /** As when something other than the stage is wired to its trigger input. */
  trigger(): void {
    const { stage, focusDevice } = this.rig;
    stage.time.advance();
    if (this.#exposing) return void this.missed++;
    const forward = stage.io.read('do', 2) === 1;
    const frame = { atMs: stage.time.nowMs, ...this.#place(), forward, blurMm: 0, focusBlurMm: 0 };
    if (this.frames.push(frame) > 2 * REMEMBERED_FRAMES) this.frames.splice(0, REMEMBERED_FRAMES);
    if (this.exposureUs === 0) return;
    this.#exposing = true;
    if (!this.needsPullUp || focusDevice?.io.read('do', 1)) focusDevice?.io.drive('di', 1, 1);
    stage.time.at(frame.atMs + this.exposureUs / 1000, () => {
      const { xMm, yMm, focusMm } = this.#place();
      frame.blurMm = Math.hypot(xMm - frame.xMm, yMm - frame.yMm);
      frame.focusBlurMm = Math.abs(focusMm - frame.focusMm);
      this.#exposing = false;
      focusDevice?.io.drive('di', 1, 0);
    });
  }

  #place(): Pick<CameraFrame, 'xMm' | 'yMm' | 'focusMm'> {
    const { stage, x, y, focusDevice } = this.rig;
    const at = (axis: SimulatedAsciiAxis | undefined): number =>
      axis?.carriage.positionAt(stage.time.nowMs) ?? 0;
    return { xMm: at(x), yMm: at(y), focusMm: at(focusDevice?.axes[0]) };
  }
}
