import type { OpenConnection } from '@/model/connection-type';
import type { Json } from '@/model/json';
import type { RunnerResult, Services } from '@/model/node-runner';
import { Redactor } from '@/model/redaction/redactor';

/** Notes the secrets that a runner opens and removes them from what it gives back, so that no runner can forget to. */
export class StepSecrets {
  private readonly opened: OpenConnection[] = [];
  private made: { secretCount: number; redactor?: Redactor } = { secretCount: 0 };

  /** A connection's secrets grow as tokens are obtained. */
  private get redactor(): Redactor | undefined {
    const secrets = this.opened.flatMap((connection) => connection.secrets);
    if (secrets.length !== this.made.secretCount)
      this.made = { secretCount: secrets.length, redactor: new Redactor(secrets) };
    return this.made.redactor;
  }

  watching<Given extends Pick<Services, 'connections'>>(services: Given): Given {
    const { connections } = services;
    if (!connections) return services;
    return {
      ...services,
      connections: {
        open: async (name: string, types: readonly string[]) => {
          const connection = await connections.open(name, types);
          this.opened.push(connection);
          return connection;
        },
      },
    };
  }

  message<Value extends Json>(value: Value): Value {
    return this.redactor ? this.redactor.message(value) : value;
  }

  result(result: RunnerResult): RunnerResult {
    const { redactor } = this;
    if (!redactor) return result;
    const { output, files, alsoSends, details, answer, assigns } = result;
    return {
      ...result,
      output: redactor.data(output),
      files: files?.map((file) => ({ ...file, name: redactor.data(file.name) })),
      alsoSends: alsoSends && redactor.data(alsoSends),
      details: details && redactor.message(details),
      answer: answer && redactor.data(answer),
      assigns: assigns && { ...assigns, value: redactor.data(assigns.value) },
    };
  }
}
