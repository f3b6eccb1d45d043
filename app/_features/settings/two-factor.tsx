import { useMutation, useQueryClient } from '@tanstack/react-query';
import Image from 'next/image';
import { toDataURL } from 'qrcode';
import { type ReactNode, useState } from 'react';
import { graphql, request, useRequest } from '@/app/_api/graphql';
import { Button } from '@/app/_ui/button';
import { CodeBlock } from '@/app/_ui/copy';
import { Field, PasswordField } from '@/app/_ui/field';
import type { FormText } from '@/app/_ui/form';
import { FormDialog, ResultDialog } from '@/app/_ui/form-dialog';
import { SectionHeader } from '@/app/_ui/header';
import { Loaded } from '@/app/_ui/states';

const STATE = graphql('query TwoFactor { twoFactor { isOn backupCodesLeft } }');
const BEGIN = graphql(
  'mutation Begin($password: String!) { beginTwoFactor(password: $password) { uri secret } }',
);
const ENABLE = graphql('mutation Enable($code: String!) { enableTwoFactor(code: $code) }');
const REGENERATE = graphql(
  'mutation Regenerate($password: String!) { regenerateBackupCodes(password: $password) }',
);
const DISABLE = graphql('mutation Disable($password: String!) { disableTwoFactor(password: $password) }');

type Step =
  { ask: keyof typeof ACTIONS } | { secret: string; picture: string } | { codes: string[] } | undefined;
type Next = (step: Step) => void;

const ACTIONS: Record<'Turn on' | 'New backup codes' | 'Turn off', (password: string) => Promise<Step>> = {
  async 'Turn on'(password) {
    const { uri, secret } = (await request(BEGIN, { password })).beginTwoFactor;
    return { secret, picture: await toDataURL(uri, { scale: 8 }) };
  },
  'New backup codes': async (password) => ({
    codes: (await request(REGENERATE, { password })).regenerateBackupCodes,
  }),
  'Turn off': (password) => request(DISABLE, { password }).then(() => undefined),
};

function PasswordStep({ ask, next }: { ask: keyof typeof ACTIONS; next: Next }): ReactNode {
  const act = useMutation({
    mutationFn: (text: FormText) => ACTIONS[ask](text('password')),
    onSuccess: next,
  });
  return (
    <FormDialog title="Confirm that it is you" submit={ask} mutation={act} onClose={() => next(undefined)}>
      <PasswordField label="Password" />
    </FormDialog>
  );
}

function ScanStep({ secret, picture, next }: { secret: string; picture: string; next: Next }): ReactNode {
  const enable = useMutation({
    mutationFn: (text: FormText) => request(ENABLE, { code: text('code') }),
    onSuccess: ({ enableTwoFactor: codes }) => next({ codes }),
  });
  return (
    <FormDialog
      title="Scan this with your authenticator app"
      submit="Confirm"
      mutation={enable}
      onClose={() => next(undefined)}
    >
      <Image src={picture} alt="QR code" width={200} height={200} className="mx-auto rounded-md" />
      <p className="text-muted">Or type this secret into it:</p>
      <CodeBlock label="secret">{secret}</CodeBlock>
      <Field
        label="Code from the app"
        name="code"
        inputMode="numeric"
        autoComplete="one-time-code"
        required
      />
    </FormDialog>
  );
}

export function TwoFactor(): ReactNode {
  const client = useQueryClient();
  const [step, setStep] = useState<Step>();
  const state = useRequest(['twoFactor'], STATE, {});
  function next(following: Step): void {
    setStep(following);
    void client.invalidateQueries();
  }
  return (
    <section className="border-b pb-4">
      <SectionHeader title="Two-factor authentication" />
      <Loaded query={state}>
        {({ twoFactor: { isOn, backupCodesLeft } }) => (
          <div className="flex flex-wrap items-center gap-2 px-4 md:px-6">
            <p className="mr-auto text-muted">
              {isOn
                ? `On. Backup codes left: ${backupCodesLeft}.`
                : 'Off. With it, signing in also takes a code from your phone.'}
            </p>
            {(isOn ? (['New backup codes', 'Turn off'] as const) : (['Turn on'] as const)).map((ask) => (
              <Button key={ask} onClick={() => setStep({ ask })}>
                {ask}
              </Button>
            ))}
          </div>
        )}
      </Loaded>
      {step && 'ask' in step && <PasswordStep {...step} next={next} />}
      {step && 'secret' in step && <ScanStep {...step} next={next} />}
      {step && 'codes' in step && (
        <ResultDialog title="Your backup codes" onClose={() => next(undefined)}>
          <p className="text-muted">
            Each signs you in once without your phone. Keep them safe: they are not shown again, and any
            earlier ones are void.
          </p>
          <CodeBlock label="backup codes">{step.codes.join('\n')}</CodeBlock>
        </ResultDialog>
      )}
    </section>
  );
}
