import { defineStore } from 'pinia';
import { shallowRef } from 'vue';
import type { Outcome } from '../../main/workbench/contract';

const NOTICE_MS = 5000;
const MOST_NOTICES = 4;

export interface Notice {
  readonly kind: 'info' | 'warning' | 'error';
  readonly message: string;
}

interface Question<Answer extends string = string> {
  readonly title: string;
  readonly message: string;
  /** The first is the safe one. */
  readonly answers: readonly Answer[];
  /** Whether backing out differs from every answer, and so needs a button. */
  readonly cancel?: boolean;
}

/** What the window tells the user, and what it asks. */
export const useMessages = defineStore('messages', () => {
  const notices = shallowRef<readonly Notice[]>([]);
  const question = shallowRef<Question & { settle(answer?: string): void }>();

  function dismiss(notice: Notice): void {
    notices.value = notices.value.filter((other) => other !== notice);
  }

  /** Warnings and errors stay until they are dismissed. */
  function notify(notice: Notice): void {
    const kept = notices.value.filter((other) => other.kind !== 'info' && other.message !== notice.message);
    notices.value = [...kept, notice].slice(-MOST_NOTICES);
    if (notice.kind === 'info') setTimeout(() => dismiss(notice), NOTICE_MS);
  }

  /** The value of a request that went well. Otherwise the user is told why, unless they cancelled it themselves. */
  function accept<T>(outcome: Outcome<T>): T | undefined {
    if (outcome.ok) return outcome.value;
    if (outcome.fault.kind !== 'cancelled') notify({ kind: 'error', message: outcome.fault.message });
    return undefined;
  }

  /** Resolves to undefined if the user backs out. */
  function ask<const Answer extends string>(asked: Question<Answer>): Promise<Answer | undefined> {
    question.value?.settle();
    return new Promise((resolve) => {
      question.value = {
        ...asked,
        settle(answer?: string): void {
          question.value = undefined;
          resolve(asked.answers.find((known) => known === answer));
        },
      };
    });
  }

  return { notices, question, notify, dismiss, accept, ask };
});
