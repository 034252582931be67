import type { Plan } from '../../app/plan/schema';

const longPlan = 500;

/**
 * Sending a long plan takes a frame's time, and then the engine competes for the processor. So that is left to a task
 * of its own, after the edit has been rendered. A short plan goes at once.
 */
export async function turnToSend({ steps }: Plan): Promise<void> {
  if (steps.length >= longPlan) await new Promise((resolve) => setTimeout(resolve));
}
