import '@fontsource-variable/inter/wght.css';
import '@mantine/core/styles.layer.css';
import '@mantine/notifications/styles.layer.css';
import './global.css';
import { MantineProvider } from '@mantine/core';
import { ModalsProvider } from '@mantine/modals';
import { createRoot } from 'react-dom/client';
import { errorOf } from '../shared/errors';
import { events } from './api';
import { benchKnown } from './bench-store';
import { countDoubleClicksOnce } from './frame/double-click';
import { listenForEscape } from './frame/escape-key';
import { Frame } from './frame/Frame';
import { warnOfUnsafeEnd } from './frame/last-end';
import { Notices } from './frame/Notices';
import { navigate } from './navigation';
import { showError } from './notices';
import { cssVariables, theme } from './theme';

listenForEscape();
countDoubleClicksOnce();
events.app.navigate(navigate);
events.app.fault((fault) => showError(errorOf(fault)));
window.addEventListener('error', ({ error }) => {
  if (error) showError(error);
});
window.addEventListener('unhandledrejection', ({ reason }) => showError(reason));

// Main sets the theme, for the menus and the page alike, so the page follows what it takes for the system's.
const page = (
  <MantineProvider theme={theme} cssVariablesResolver={cssVariables} defaultColorScheme="auto">
    <ModalsProvider>
      <Notices />
      <Frame />
    </ModalsProvider>
  </MantineProvider>
);
// Painting an empty frame first would only hold the real one up.
void benchKnown.then(() => createRoot(document.getElementById('root') ?? document.body).render(page));
void benchKnown.then(warnOfUnsafeEnd);
