import { Title, type TitleProps } from '@mantine/core';
import type { ReactElement } from 'react';

/** Has Chromium note when a heading was painted, which is how the time to start is measured. */
export const TIMED = { elementtiming: 'heading' };

export function PageTitle(props: TitleProps): ReactElement {
  return <Title order={1} {...TIMED} {...props} />;
}
