import { Title, type TitleProps } from '@mantine/core';
import type { ReactElement } from 'react';

// Has Chromium note when the heading was painted, which is how the time to start is measured.
const TIMED = { elementtiming: 'heading' };

export function PageTitle(props: TitleProps): ReactElement {
  return <Title order={1} {...TIMED} {...props} />;
}
