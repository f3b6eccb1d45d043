'use client';

import { useParams } from 'next/navigation';
import type { ReactNode } from 'react';
import { graphql, request, useRootField } from '@/app/_api/graphql';
import { Loaded } from '@/app/_ui/states';
import { type Answer, AnswerForm } from './answer-form';
import { OUTCOMES } from './outcomes';

const LINKED = graphql(
  'query Linked($token: String!) { linkedApproval(token: $token) { status message fields } }',
);
const ANSWER = graphql(`
  mutation AnswerLinked($token: String!, $answer: ApprovalAnswer!) { answerLinkedApproval(token: $token, answer: $answer) { status } }
`);

/** Opening the link decides nothing, since mail scanners open links too. */
export function LinkedApproval(): ReactNode {
  const { token } = useParams<{ token: string }>();
  const query = useRootField(['linkedApproval', token], LINKED, { token });
  const send = (answer: Answer): Promise<unknown> =>
    request(ANSWER, { token, answer }).then(() => query.refetch());
  return (
    <Loaded query={query}>
      {(question) =>
        question.status === 'PENDING' ? (
          <>
            <h1 className="font-semibold text-title">Your decision is needed</h1>
            <AnswerForm question={question} send={send} />
          </>
        ) : (
          <>
            <h1 className="font-semibold text-title">{OUTCOMES[question.status]}</h1>
            <p className="wrap-anywhere whitespace-pre-wrap">{question.message}</p>
            <p className="text-muted">Nothing more is needed. You can close this page.</p>
          </>
        )
      }
    </Loaded>
  );
}
