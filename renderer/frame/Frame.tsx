import type { ReactElement } from 'react';
import { useBench } from '../bench-store';
import { useScreen } from '../navigation';
import { ErrorBoundary } from './ErrorBoundary';
import classes from './Frame.module.css';
import { Rail } from './Rail';
import { useScreenContent } from './screens';
import { StopAll } from './StopAll';
import { TopBar } from './TopBar';
import { Welcome } from './Welcome';

export function Frame(): ReactElement {
  const screen = useScreen();
  const loaded = useBench((store) => store.loaded);
  const hasBench = useBench((store) => store.bench !== undefined);
  const canShow = hasBench || screen === 'runs';
  const Content = useScreenContent(canShow ? screen : undefined);
  return (
    <div className={classes.frame}>
      <header className={classes.top}>
        <TopBar />
        <StopAll />
      </header>
      <Rail />
      <main className={classes.main}>
        <ErrorBoundary key={screen}>
          {Content && <Content />}
          {loaded && !canShow && <Welcome />}
        </ErrorBoundary>
      </main>
    </div>
  );
}
