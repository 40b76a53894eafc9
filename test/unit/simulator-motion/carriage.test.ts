import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Carriage } from '../../../main/simulator/motion/carriage';

const ramp = { speedPerS: 100, accelerationPerS2: 1000 };

describe('a simulated carriage', () => {
  it('follows a trapezoid on a long move', () => {
    const carriage = new Carriage(10);
    expect(carriage.moveTo(60, ramp, 1000)).toBeCloseTo(1600);
    expect([900, 1100, 1300, 1500, 1700].map((ms) => +carriage.positionAt(ms).toFixed(9))).toEqual([
      10, 15, 35, 55, 60,
    ]);
  });

  it('takes 17.5 ms for 1.76 mm at 23 m/s²', () => {
    expect(new Carriage().moveTo(1.76, { speedPerS: 750, accelerationPerS2: 23_000 }, 0)).toBeCloseTo(
      17.5,
      1,
    );
  });

  it('overshoots and returns when a new target is too close to brake for', () => {
    const carriage = new Carriage();
    carriage.moveTo(100, ramp, 0);
    carriage.moveTo(26, ramp, 300);
    expect(carriage.positionAt(400)).toBeCloseTo(30);
    expect(carriage.positionAt(carriage.restsAtMs)).toBe(26);
    expect(carriage.positionAt(200)).toBeCloseTo(15);
  });

  it('runs without a limit until it is stopped', () => {
    const carriage = new Carriage();
    expect(carriage.moveTo(-Infinity, ramp, 0)).toBe(Infinity);
    expect(carriage.reaches(-995, 0)).toBeCloseTo(10_000);
    expect(carriage.stop(1000, 60_000)).toBeCloseTo(60_100);
    expect(carriage.restPosition).toBeCloseTo(-6000);
  });

  it('starts and stops at once without a ramp', () => {
    const carriage = new Carriage();
    expect(carriage.moveTo(50, { speedPerS: 100, accelerationPerS2: Infinity }, 0)).toBe(500);
    expect(carriage.stop(Infinity, 100)).toBe(100);
    expect(carriage.restPosition).toBe(10);
  });

  it('never jumps in position or speed, however its moves are replaced', () => {
    const move = fc.tuple(fc.integer({ min: -99, max: 99 }), fc.integer({ min: 1, max: 400 }), fc.nat(500));
    fc.assert(
      fc.property(fc.array(move, { minLength: 1, maxLength: 5 }), (moves) => {
        const carriage = new Carriage();
        let atMs = 0;
        for (const [target, speedPerS, waitMs] of moves) {
          atMs += waitMs;
          const before = [carriage.positionAt(atMs), carriage.velocityAt(atMs)];
          const restMs = carriage.moveTo(target, { ...ramp, speedPerS, decelerationPerS2: 700 }, atMs);
          expect(carriage.positionAt(atMs)).toBeCloseTo(before[0], 6);
          expect(carriage.velocityAt(atMs)).toBeCloseTo(before[1], 4);
          expect(carriage.positionAt(restMs - 1e-6)).toBeCloseTo(target, 5);
        }
      }),
      { seed: 1 },
    );
  });
});
