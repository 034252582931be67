import { Signature, WrapText } from 'lucide-react';
import { type ReactElement, type ReactNode, useEffect, useRef, useState } from 'react';
import { setMessage, updateSteps } from '../../../app/model/plan/edit';
import { groupMessage, tidyMessage } from '../../../app/model/plan/message';
import { addTrailer, bodyWidth, rewrap, subjectWidth } from '../../../app/model/plan/message-tools';
import type { Step } from '../../../app/model/plan/schema';
import { MessageField } from '../../parts/message/message-field';
import { originalMessage } from '../../state/commits';
import { openEditDialog } from '../../state/edit-dialog';
import { editPlan } from '../../state/edit-plan';
import { useRepository } from '../../state/repository';
import { Badge } from '../../ui/badge';
import { IconButton } from '../../ui/button';
import { Menu, type MenuEntry } from '../../ui/menu';
import { useMessageFocus } from './actions';
import { refocusPlan } from './refocus';

/** The message of the commit that a group of steps makes. Typing in it rewords the commit. */
export function MessageBox({
  first,
  group,
  children,
}: {
  first: Step;
  group: Step[];
  children: ReactNode;
}): ReactElement {
  const { user } = useRepository();
  const box = useRef<HTMLTextAreaElement>(null);
  // While the user types, the text is theirs: the plan's copy is tidied, and would swallow a new line.
  const [typed, setTyped] = useState<string | null>(null);
  const beforeTyping = useRef(first);
  const wanted = useMessageFocus((store) => store.wanted);
  useEffect(() => {
    if (!wanted) return;
    box.current?.focus();
    const subjectEnd = box.current?.value.search(/\n|$/) ?? 0;
    const [from, to] = wanted === true ? [0, subjectEnd] : wanted;
    box.current?.setSelectionRange(from, to);
    useMessageFocus.setState({ wanted: false });
  }, [wanted]);

  const text = typed ?? groupMessage(group, originalMessage).trimEnd();
  // An emptied box is on its way to a new message. Until then the old one stands, not the last letter that was left of it.
  const restore = (step: Step): Step => {
    const { message: _message, joined: _joined, ...rest } = step;
    const { action, message, joined } = beforeTyping.current;
    const isSame = step.message === message && step.joined === joined;
    return isSame ? step : { ...rest, action, ...(message !== undefined && { message }), ...(joined && { joined }) };
  };
  const save = (value: string, run?: string): void =>
    editPlan(
      (plan) =>
        value.trim()
          ? setMessage(plan, first.id, value, originalMessage(first))
          : updateSteps(plan, [first.id], restore),
      run,
    );
  const trailer = (name: string): MenuEntry => ({
    label: name,
    disabled: !user && 'Git does not know your name yet',
    run: () => save(addTrailer(text, `${name}: ${user?.name} <${user?.email}>`)),
  });
  const subjectLength = text.search(/\n|$/);

  return (
    <div className="stack tight">
      <MessageField
        ref={box}
        aria-label="Commit message"
        value={text}
        onChange={({ target: { value } }) => {
          if (typed === null) beforeTyping.current = first;
          setTyped(value);
          save(value, `message ${first.id}`);
        }}
        onBlur={() => setTyped(null)}
        onKeyDown={(event) => {
          if (event.key !== 'Escape' && !(event.key === 'Enter' && (event.ctrlKey || event.metaKey))) return;
          event.preventDefault();
          event.currentTarget.blur();
          refocusPlan();
        }}
      />
      <div className="cluster message-tools">
        <div className="grow">{children}</div>
        {subjectLength > subjectWidth && typed !== null && (
          <Badge tone="amber" title={`Git's tools show a first line of up to ${subjectWidth} characters best`}>
            {subjectLength}/{subjectWidth}
          </Badge>
        )}
        <IconButton
          variant="quiet"
          icon={WrapText}
          label={`Re-wrap the text to ${bodyWidth} columns`}
          whyNot={rewrap(text) === tidyMessage(text) && `The text fits ${bodyWidth} columns already`}
          onClick={() => save(rewrap(text))}
        />
        <Menu
          align="end"
          items={[
            ...['Signed-off-by', 'Reviewed-by', 'Tested-by'].map(trailer),
            { label: 'Another…', run: () => openEditDialog({ kind: 'authors', ids: [first.id] }) },
          ]}
        >
          <IconButton variant="quiet" icon={Signature} label="Add a trailer" />
        </Menu>
      </div>
    </div>
  );
}
