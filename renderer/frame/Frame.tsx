import { Suspense, type ReactElement } from 'react';
import { useBench } from '../bench-store';
import { useScreen } from '../navigation';
import { ErrorBoundary } from './ErrorBoundary';
import classes from './Frame.module.css';
import { Rail } from './Rail';
import { SCREENS } from './screens';
import { StopAll } from './StopAll';
import { TopBar } from './TopBar';
import { Welcome } from './Welcome';

export function Frame(): ReactElement {
  const screen = useScreen();
  const loaded = useBench((store) => store.loaded);
  const hasBench = useBench((store) => store.bench !== undefined);
  const Content = hasBench || screen === 'runs' ? SCREENS[screen].Content : Welcome;
  return (
    <div className={classes.frame}>
      <header className={classes.top}>
        <TopBar />
        <StopAll />
      </header>
      <Rail />
      <main className={classes.main}>
        <ErrorBoundary key={screen}>
          <Suspense>{loaded && <Content />}</Suspense>
        </ErrorBoundary>
      </main>
    </div>
  );
}
