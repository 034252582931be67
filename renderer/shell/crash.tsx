import { TriangleAlert } from 'lucide-react';
import { Component, type ReactNode } from 'react';
import { problemOf } from '../../app/model/refusals/refusal';
import { Button } from '../ui/button';
import { Empty } from '../ui/empty';

/** Catches a fault in drawing the window, which would otherwise leave it blank. */
export class Crash extends Component<{ children: ReactNode }, { message: string | null }> {
  override state: { message: string | null } = { message: null };

  static getDerivedStateFromError(error: unknown): { message: string } {
    return { message: problemOf(error).message };
  }

  override render(): ReactNode {
    if (this.state.message === null) return this.props.children;
    return (
      <Empty
        icon={TriangleAlert}
        title="Respin ran into a fault"
        action={<Button onClick={() => location.reload()}>Reload the window</Button>}
      >
        Your repository has not changed, and your plan is saved. ({this.state.message})
      </Empty>
    );
  }
}
