import { Button } from '@mantine/core';
import { IconBug } from '@tabler/icons-react';
import { Component, type ReactNode } from 'react';
import { messageOf } from '../../shared/errors';
import { api } from '../api';
import { EmptyState } from '../components/EmptyState';
import { attemptSave } from '../notices';
import { logError } from './log-error';

/** Keeps a failed screen from taking the top bar, and so Stop all, with it. */
export class ErrorBoundary extends Component<{ children: ReactNode }, { problem?: string }> {
  override state: { problem?: string } = {};

  static getDerivedStateFromError(error: unknown): { problem: string } {
    return { problem: messageOf(error) };
  }

  override componentDidCatch(error: unknown): void {
    logError(error);
  }

  override render(): ReactNode {
    if (this.state.problem === undefined) return this.props.children;
    return (
      <EmptyState
        icon={IconBug}
        title="This screen failed"
        actions={
          <>
            <Button onClick={() => location.reload()}>Reload the window</Button>
            <Button variant="default" onClick={() => void attemptSave(api.app.saveDiagnostics())}>
              Save diagnostics…
            </Button>
          </>
        }
      >
        This is a fault in Benchline. Whatever is running carries on, and Stop all still works. The cause:{' '}
        {this.state.problem}
      </EmptyState>
    );
  }
}
