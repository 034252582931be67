import { create } from 'zustand';
import { notify } from './notices';

interface Question {
  lost: string[];
  answer(agreed: boolean): void;
}

export const useLostEdits = create<{ question: Question | null }>(() => ({ question: null }));

/** Asks whether these edits may go. */
export function agreesToLose(lost: string[]): Promise<boolean> {
  return new Promise((resolve) => {
    const answer = (agreed: boolean): void => {
      useLostEdits.setState({ question: null });
      resolve(agreed);
    };
    useLostEdits.setState({ question: { lost, answer } });
  });
}

const mostTold = 6;

/** For edits that could not follow their commits when those were changed outside. */
export function tellLost(lost: readonly string[]): void {
  if (!lost.length) return;
  const more = lost.length > mostTold ? [`and ${lost.length - mostTold} more`] : [];
  notify({
    tone: 'amber',
    title: 'Commits changed outside Respin, so the plan no longer has these edits',
    text: [...lost.slice(0, mostTold), ...more].join('\n'),
  });
}
