import { Notifications, useNotifications } from '@mantine/notifications';
import { useEffect, type ReactElement } from 'react';

const STACK = '.mantine-Notifications-root[data-position="bottom-center"]';
const GAP_PX = 12;
/** Screens come and go under a notice that stays. */
const PLACE_EVERY_MS = 200;

/** Lifts the notices above whatever is marked `data-keep-clear` and would lie under them, such as a chart's legend. */
function place(): void {
  const stack = document.querySelector<HTMLElement>(STACK);
  if (!stack) return;
  const { left, right, height } = stack.getBoundingClientRect();
  const lowestFirst = [...document.querySelectorAll('[data-keep-clear]')]
    .map((element) => element.getBoundingClientRect())
    .filter((box) => box.left < right && box.right > left)
    .sort((a, b) => b.top - a.top);
  let edge = window.innerHeight - GAP_PX;
  for (const { top, bottom } of lowestFirst) {
    const isCovered = top < edge && bottom > edge - height;
    if (isCovered && top - GAP_PX > height) edge = top - GAP_PX;
  }
  stack.style.bottom = `${window.innerHeight - edge}px`;
}

export function Notices(): ReactElement {
  const count = useNotifications().notifications.length;
  useEffect(() => {
    if (count === 0) return;
    place();
    const timer = setInterval(place, PLACE_EVERY_MS);
    return () => clearInterval(timer);
  }, [count]);
  // At Mantine's own greatest height, a long notice loses its title and its end. The theme lets its text scroll.
  return (
    <Notifications position="bottom-center" pauseResetOnHover="notification" notificationMaxHeight="60vh" />
  );
}
