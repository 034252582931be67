import { useState, type ReactElement } from 'react';
import { gitTime } from '../../../../app/model/git/identity';
import { addTrailer, changeMessages, isTrailer, setAuthor } from '../../../../app/model/plan/message-tools';
import type { Author } from '../../../../app/model/plan/schema';
import { Refusal } from '../../../../app/model/refusals/refusal';
import { count } from '../../../../app/model/text/show';
import { originalMessage } from '../../../state/commits';
import { closeEditDialog, type DialogProps } from '../../../state/edit-dialog';
import { editPlan } from '../../../state/edit-plan';
import { useRepository } from '../../../state/repository';
import { Button } from '../../../ui/button';
import { FormDialog, Labelled } from '../../../ui/form-dialog';
import { withMessages } from './change-messages';

export function AuthorsDialog({ ids }: DialogProps<'authors'>): ReactElement {
  const { user } = useRepository();
  const [form, setForm] = useState({ name: '', email: '', date: '', trailer: '' });
  const field = (key: keyof typeof form, placeholder: string, type = 'text'): ReactElement => (
    <input
      className="field"
      type={type}
      placeholder={placeholder}
      value={form[key]}
      onChange={({ target }) => setForm({ ...form, [key]: target.value })}
    />
  );

  function change(): void {
    const [name, email, trailer, date] = [
      form.name.trim(),
      form.email.trim(),
      form.trailer.trim(),
      new Date(form.date),
    ];
    if (/[<>]/.test(name + email))
      throw new Refusal('bad-author', 'A name or address cannot hold < or >.', 'Leave them out.');
    if (date.getTime() < 0)
      throw new Refusal('bad-date', 'Git cannot store a date before 1970.', 'Choose a later one.');
    if (trailer && !isTrailer(trailer))
      throw new Refusal('bad-trailer', 'A trailer is a word, a colon and a value.', 'For example: Ticket: 142');
    const author: Author = {
      ...(name && { name }),
      ...(email && { email }),
      ...(form.date && { time: gitTime(date) }),
    };
    editPlan((plan) => {
      const authored = Object.keys(author).length ? setAuthor(plan, ids, author) : plan;
      return trailer
        ? withMessages(
            authored,
            changeMessages(authored, ids, originalMessage, (text) => addTrailer(text, trailer)),
          )
        : authored;
    });
  }
  return (
    <FormDialog
      title="Author, date and trailer"
      description={`For ${count(ids.length, 'selected commit')}. What you leave empty stays as it is.`}
      confirm="Change"
      whyNot={!Object.values(form).some((value) => value.trim()) && 'Fill in what is to change.'}
      aside={user && <Button onClick={() => setForm({ ...form, ...user })}>Make me the author</Button>}
      onClose={closeEditDialog}
      onConfirm={change}
    >
      <div className="cluster">
        <Labelled label="Name">{field('name', 'unchanged')}</Labelled>
        <Labelled label="E-mail address">{field('email', 'unchanged')}</Labelled>
      </div>
      <Labelled label="Date, in your time zone">{field('date', '', 'datetime-local')}</Labelled>
      <Labelled label="A line to add at the end of each message">{field('trailer', 'Ticket: 142')}</Labelled>
    </FormDialog>
  );
}
