import { z } from 'zod';
import type { ConnectionField } from '@/model/connection-type';
import { tlsFields, tlsForm } from '@/nodes/kit/connections/server-fields';

const SECURITY = ['tls', 'starttls', 'none'] as const;
type Security = (typeof SECURITY)[number];

export function securityFields(usual: Security): {
  security: z.ZodDefault<z.ZodEnum<{ [Word in Security]: Word }>>;
  caCertificate: typeof tlsFields.caCertificate;
} {
  return { security: z.enum(SECURITY).default(usual), caCertificate: tlsFields.caCertificate };
}

export function securityForm(
  tlsPort: number,
  startTlsPort: number,
): {
  security: ConnectionField<Security>;
  caCertificate: ConnectionField<string | undefined>;
} {
  return {
    security: {
      label: 'Encryption',
      control: 'select',
      options: {
        tls: `TLS (usually port ${tlsPort})`,
        starttls: `STARTTLS (usually port ${startTlsPort})`,
        none: 'None',
      },
      keepsSecrets: (_before, after) => after !== 'none',
    },
    caCertificate: tlsForm.caCertificate,
  };
}

/** What a TLS library says when the other side speaks in the clear. */
export function isWrongEncryption(message: string): boolean {
  return /wrong version number|packet length too long/.test(message);
}
