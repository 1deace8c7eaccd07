import { Component, type ReactNode } from 'react';
import { ErrorState } from './states.tsx';

interface State {
  failure?: { error: unknown };
}

/** Keeps a fault in one part of the window from taking the rest with it. */
export class ErrorBoundary extends Component<{ children: ReactNode }, State> {
  override state: State = {};

  static getDerivedStateFromError(error: unknown): State {
    return { failure: { error } };
  }

  override render(): ReactNode {
    const { failure } = this.state;
    if (!failure) return this.props.children;
    return (
      <ErrorState
        title="This could not be shown"
        error={failure.error}
        onRetry={() => this.setState({ failure: undefined })}
      />
    );
  }
}
