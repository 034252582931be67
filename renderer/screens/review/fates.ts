import type { Fate } from '../../../app/model/review/types';
import type { Tone } from '../../ui/classes';

export const fates: Record<Fate, { label: string; tone: Tone; meaning: string }> = {
  same: { label: 'same', tone: 'grey', meaning: 'It makes the same change, with the same message.' },
  moved: { label: 'moved', tone: 'blue', meaning: 'It has another place in the order.' },
  reworded: { label: 'reworded', tone: 'blue', meaning: 'It has another message.' },
  changed: { label: 'content changed', tone: 'amber', meaning: 'It no longer makes quite the same change.' },
  squashed: { label: 'squashed', tone: 'purple', meaning: 'Several commits became one.' },
  split: { label: 'split', tone: 'purple', meaning: 'One commit became several.' },
  dropped: { label: 'dropped', tone: 'red', meaning: 'The new history does not have this commit.' },
  upstream: { label: 'in the new base', tone: 'grey', meaning: 'It is left out, because the new base has its change.' },
  new: { label: 'new', tone: 'green', meaning: 'The old history does not have this commit.' },
};
