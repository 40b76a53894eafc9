import { changeVelocity, distanceAfter, planMove, type Phase, type Ramp } from './trapezoid';

const HISTORY_MS = 10_000;

/** Lasts until the next one starts, and never changes direction. */
interface Piece extends Phase {
  startMs: number;
  position: number;
}

function resting(startMs: number, position: number): Piece {
  return { startMs, position, durationS: Infinity, velocityPerS: 0, accelerationPerS2: 0 };
}

/**
 * The path of one motor through time, in any unit: the last ten seconds, and all that is planned.
 * It has no timers. Each command replaces what was planned from `atMs` on, and returns when it will be at rest.
 */
export class Carriage {
  readonly #pieces: Piece[];
  #last: Piece;

  constructor(position = 0) {
    this.#pieces = [(this.#last = resting(0, position))];
  }

  /** Infinity while it runs without a limit. */
  get restsAtMs(): number {
    return this.#last.startMs;
  }

  get restPosition(): number {
    return this.#last.position;
  }

  positionAt(atMs: number): number {
    const piece = this.#pieceAt(atMs);
    return piece.position + distanceAfter(piece, Math.max(0, atMs - piece.startMs) / 1000);
  }

  velocityAt(atMs: number): number {
    const { startMs, velocityPerS, accelerationPerS2 } = this.#pieceAt(atMs);
    return velocityPerS + (accelerationPerS2 * Math.max(0, atMs - startMs)) / 1000;
  }

  /** A move at constant speed is a move to the end of travel, or to plus or minus Infinity. */
  moveTo(target: number, ramp: Ramp, atMs: number): number {
    return this.follow(planMove(target - this.positionAt(atMs), this.velocityAt(atMs), ramp), atMs, target);
  }

  stop(decelerationPerS2: number, atMs: number): number {
    return this.follow(changeVelocity(this.velocityAt(atMs), 0, decelerationPerS2), atMs);
  }

  /** Stops dead, as in a stall. With `position`, it is pushed there. */
  halt(atMs: number, position?: number): number {
    return this.follow([], atMs, position);
  }

  /** Runs these phases, then rests. `endPosition` spares the end from rounding error. */
  follow(phases: readonly Phase[], atMs: number, endPosition?: number): number {
    let position = this.positionAt(atMs);
    let startMs = atMs;
    const pieces = this.#pieces;
    while ((pieces.at(-1)?.startMs ?? -Infinity) >= atMs) pieces.pop();
    while ((pieces[1]?.startMs ?? Infinity) < atMs - HISTORY_MS) pieces.shift();
    if (pieces.length === 0) pieces.push(resting(atMs - HISTORY_MS, position));
    for (const phase of phases) {
      pieces.push({ ...phase, startMs, position });
      startMs += phase.durationS * 1000;
      if (startMs === Infinity) break;
      position += distanceAfter(phase, phase.durationS);
    }
    pieces.push((this.#last = resting(startMs, endPosition ?? position)));
    return startMs;
  }

  /** When it is next at this position, from `fromMs` on. For limit sensors and triggers. */
  reaches(position: number, fromMs: number): number | undefined {
    for (const [index, piece] of this.#pieces.entries()) {
      const endMs = this.#pieces[index + 1]?.startMs ?? Infinity;
      if (endMs < fromMs || piece.startMs === Infinity) continue;
      const startMs = Math.max(fromMs, piece.startMs);
      const distance = position - this.positionAt(startMs);
      if (distance === 0) return startMs;
      const toward = Math.sign(distance);
      const square = this.velocityAt(startMs) ** 2 + 2 * piece.accelerationPerS2 * distance;
      const speeds = toward * this.velocityAt(startMs) + Math.sqrt(square);
      const atMs = startMs + (2000 * Math.abs(distance)) / speeds;
      if (speeds > 0 && atMs <= endMs) return atMs;
    }
    return undefined;
  }

  #pieceAt(atMs: number): Piece {
    let index = this.#pieces.length - 1;
    while (index > 0 && (this.#pieces[index]?.startMs ?? 0) > atMs) index--;
    return this.#pieces[index] ?? this.#last;
  }
}
