/** Follows where the simulated stage physically is, a millisecond at a time. Call the result to end the log and get it. */
export function logStage({ ascii, clock }) {
  const log = [];
  let nextMs = clock.nowMs();
  let cancel;
  const catchUp = () => {
    for (; nextMs <= clock.nowMs(); nextMs++) {
      const [x, y, focus] = [ascii.x, ascii.y, ascii.focus].map((axis) => axis.physicalAt(nextMs));
      log.push({ atMs: nextMs, x, y, focus });
    }
    cancel = clock.after(1000, catchUp);
  };
  catchUp();
  return () => {
    cancel();
    catchUp();
    cancel();
    return log;
  };
}

/** Each trip of X and Y from rest to rest: how far it ends from its start, and the highest that the focus was on the way. */
export function tripsOf(log) {
  const trips = [];
  let trip;
  let from;
  for (const [index, now] of log.entries()) {
    const before = log[index - 1] ?? now;
    if (now.x === before.x && now.y === before.y) [trip, from] = [undefined, now];
    else {
      if (!trip) trips.push((trip = { lengthMm: 0, highestMm: -Infinity }));
      trip.lengthMm = Math.hypot(now.x - from.x, now.y - from.y);
      trip.highestMm = Math.max(trip.highestMm, now.focus, before.focus);
    }
  }
  return trips;
}

/** Where a table with this much backlash is at a moment: it follows its motor only once the slack is taken up. */
export function tableAt(log, axis, backlashMm, atMs) {
  let tableMm = log[0][axis];
  for (const entry of log) {
    if (entry.atMs > atMs) break;
    tableMm = Math.min(Math.max(tableMm, entry[axis]), entry[axis] + backlashMm);
  }
  return tableMm;
}
