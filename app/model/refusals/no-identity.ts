import { Refusal } from './refusal';

/** `need` is a clause, such as "The imported commits need an author". */
export function noIdentity(need: string): Refusal {
  return new Refusal(
    'no-identity',
    `${need}, and Git does not know who you are.`,
    'Set user.name and user.email with "git config --global", then try again.',
  );
}
