import { Suspense, type ReactElement } from 'react';
import { useScreen } from '../navigation';
import { ErrorBoundary } from './ErrorBoundary';
import classes from './Frame.module.css';
import { Rail } from './Rail';
import { SCREENS } from './screens';

export function Frame(): ReactElement {
  const screen = useScreen();
  const { Content } = SCREENS[screen];
  return (
    <div className={classes.frame}>
      <header className={classes.top} />
      <Rail />
      <main className={classes.main}>
        <ErrorBoundary key={screen}>
          <Suspense>
            <Content />
          </Suspense>
        </ErrorBoundary>
      </main>
    </div>
  );
}
