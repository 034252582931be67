import { useEffect, useLayoutEffect, useRef, useState, type ReactElement } from 'react';
import { setMessage } from '../../app/plan/edit';
import { groupMessage } from '../../app/plan/message';
import type { Step } from '../../app/plan/schema';
import { originalMessage } from '../stores/commits';
import { editPlan } from '../stores/plan';
import { useMessageFocus } from './actions';
import { refocusPlan } from './plan-row';

const tallest = 190;

/** The message of the commit that a group of steps makes. Typing in it rewords the commit. */
export function MessageBox({ first, group }: { first: Step; group: Step[] }): ReactElement {
  const box = useRef<HTMLTextAreaElement>(null);
  // While the user types, the text is theirs: the plan's copy is tidied, and would swallow a new line.
  const [typed, setTyped] = useState<string | null>(null);
  const wanted = useMessageFocus((store) => store.wanted);
  useEffect(() => {
    if (!wanted) return;
    box.current?.focus();
    const subjectEnd = box.current?.value.search(/\n|$/) ?? 0;
    box.current?.setSelectionRange(0, subjectEnd);
    useMessageFocus.setState({ wanted: false });
  }, [wanted]);

  const text = typed ?? groupMessage(group, originalMessage).trimEnd();
  useLayoutEffect(() => {
    if (!box.current) return;
    box.current.style.height = 'auto';
    box.current.style.height = `${Math.min(tallest, box.current.scrollHeight + 2)}px`;
  }, [text]);
  return (
    <textarea
      ref={box}
      className="field message"
      aria-label="Commit message"
      placeholder="Say what this commit does"
      spellCheck={false}
      rows={3}
      value={text}
      onChange={({ target: { value } }) => {
        setTyped(value);
        // An emptied box is on its way to a new message, and leaves the old one in place until then.
        const original = originalMessage(first);
        editPlan((plan) => (value.trim() ? setMessage(plan, first.id, value, original) : plan), `message ${first.id}`);
      }}
      onBlur={() => setTyped(null)}
      onKeyDown={(event) => {
        if (event.key !== 'Escape' && !(event.key === 'Enter' && (event.ctrlKey || event.metaKey))) return;
        event.preventDefault();
        event.currentTarget.blur();
        refocusPlan();
      }}
    />
  );
}
