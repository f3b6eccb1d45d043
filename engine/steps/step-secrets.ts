import type { Scope } from '@/expression/scope';
import { isObject, type Json } from '@/lib/json';
import { withoutEchoes } from '@/lib/redaction/echoes';
import { Redactor } from '@/lib/redaction/redactor';
import { REDACTED } from '@/lib/redaction/spans';
import type { OpenConnection } from '@/model/connection-type';
import type { RunnerResult, Services } from '@/model/node-runner';

const MAX_PATHS_NAMED = 3;

function listed(paths: string[]): string {
  const more = paths.length - MAX_PATHS_NAMED;
  return paths.slice(0, MAX_PATHS_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** Notes the connections that a runner opens and keeps their secrets out of its step, so that no runner can forget to. */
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

  /** For an error or a log line, which loses every secret. */
  message<Value extends Json>(value: Value): Value {
    return this.redactor ? this.redactor.message(value) : value;
  }

  /** An output loses only what its requests carried, and `warn` is told where. */
  result(result: RunnerResult, warn: (message: string) => void): RunnerResult {
    let cleaned = result;
    for (const { name, sent } of this.opened) {
      const { value: output, paths } = withoutEchoes(cleaned.output, sent);
      if (paths.length === 0) continue;
      warn(
        `The reply repeated what "${name}" signs in with. It was removed from the output, ` +
          `which has ${REDACTED} in its place at ${listed([...new Set(paths)])}.`,
      );
      cleaned = { ...cleaned, output };
    }
    return cleaned;
  }
}

/** Whoever has an approval's link can answer it, which those who may only read the run must not. */
export function withoutApprovalLinks(request: Json, scope: Scope): Json {
  const execution = scope.context('$execution');
  const urls =
    isObject(execution) && isObject(execution.approvalUrls) ? Object.values(execution.approvalUrls) : [];
  const tokens = urls
    .filter((url) => typeof url === 'string')
    .map((url) => ({ name: 'link', secret: url.slice(url.lastIndexOf('/') + 1) }));
  return withoutEchoes(request, tokens).value;
}
