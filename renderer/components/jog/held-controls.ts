import { HEARTBEAT_MS, type JogSpeed } from '../../../shared/bench/axis-jog';
import { api } from '../../api';
import { showError } from '../../notices';

/** Tells main what is held, at once on every change and then as a heartbeat. */
export class HeldControls {
  /** Counts the times that everything was let go for the user. A stick must then return to its centre. */
  releases = 0;
  readonly #held = new Map<string, readonly JogSpeed[]>();
  #gesture: { id: string; timer: number } | undefined;

  hold(control: string, speeds: readonly JogSpeed[]): void {
    if (JSON.stringify(speeds) === JSON.stringify(this.#held.get(control) ?? [])) return;
    if (speeds.length > 0) this.#held.set(control, speeds);
    else this.#held.delete(control);
    this.#gesture ??= {
      id: crypto.getRandomValues(new Uint32Array(2)).join('-'),
      timer: window.setInterval(() => this.#beat(), HEARTBEAT_MS),
    };
    this.#beat();
  }

  letGo(control: string): void {
    this.hold(control, []);
  }

  /** Nothing moves again until a control is pressed anew. */
  releaseAll(): void {
    this.releases++;
    this.#held.clear();
    this.#beat();
  }

  #beat(): void {
    const gesture = this.#gesture;
    if (!gesture) return;
    if (this.#held.size === 0) {
      clearInterval(gesture.timer);
      this.#gesture = undefined;
    }
    const ended = (): void => {
      if (this.#gesture === gesture) this.releaseAll();
    };
    api.motion.jog({ gesture: gesture.id, speeds: this.#speeds() }).then(
      (goesOn) => goesOn || ended(),
      (error) => {
        ended();
        showError(error, 'The jog was stopped');
      },
    );
  }

  /** Two controls on one axis never add up: the slower wins, and opposite ones cancel. */
  #speeds(): JogSpeed[] {
    const speeds = new Map<string, number>();
    for (const { axis, speedPerS } of [...this.#held.values()].flat()) {
      const other = speeds.get(axis) ?? speedPerS;
      const slower = Math.abs(other) < Math.abs(speedPerS) ? other : speedPerS;
      speeds.set(axis, other * speedPerS > 0 ? slower : 0);
    }
    return [...speeds].map(([axis, speedPerS]) => ({ axis, speedPerS }));
  }
}
