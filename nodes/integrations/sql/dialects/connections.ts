import { z } from 'zod';
import {
  type ConnectionField,
  type ConnectionType,
  defineConnectionType,
  type FieldsOf,
} from '@/model/connection-type';
import {
  addressFields,
  addressForm,
  password,
  pemText,
  signInForm,
  tlsForm,
  trimmedText,
} from '@/nodes/kit/connections/server-fields';

const TLS_MODES = { verify: 'On', encrypt: 'On, without checking the certificate', off: 'Off' };

const tlsField: ConnectionField<string> = {
  label: 'TLS',
  control: 'select',
  options: TLS_MODES,
  keepsSecrets: (_before, after) => after === 'verify',
};

/** A place within the server, so changing it sends the secrets nowhere new. */
function within(label: string, hint?: string): ConnectionField<string | undefined> {
  return { label, hint, keepsSecrets: () => true };
}

function name(): z.ZodString {
  return trimmedText().regex(/^[^\0]*$/, 'must not hold a NUL character');
}

function serverShape(usualPort: number) {
  return {
    ...addressFields(usualPort),
    database: name(),
    username: name(),
    password: password().optional(),
    tls: z.enum(['verify', 'encrypt', 'off']).default('verify'),
    caCertificate: pemText('CERTIFICATE').optional(),
  };
}

const clientShape = {
  clientCertificate: pemText('CERTIFICATE').optional(),
  clientKey: pemText('PRIVATE KEY').optional(),
};

export type ServerFields = z.infer<z.ZodObject<ReturnType<typeof serverShape> & typeof clientShape>>;

const serverForm = {
  ...addressForm('db.example.com'),
  database: within('Database'),
  ...signInForm,
  tls: tlsField,
  caCertificate: tlsForm.caCertificate,
};

function summary({ host, port, database, username }: ServerFields): string {
  return `${username} at ${host}:${port}/${database}`;
}

function withClientCertificate(
  type: string,
  title: string,
  description: string,
  usualPort: number,
): ConnectionType<ServerFields> {
  return defineConnectionType({
    type,
    title,
    description,
    schema: z
      .strictObject({ ...serverShape(usualPort), ...clientShape })
      .refine((fields) => !fields.clientCertificate === !fields.clientKey, {
        path: ['clientKey'],
        error: 'must be given together with a client certificate',
      }),
    form: {
      ...serverForm,
      clientCertificate: { label: 'Client certificate', control: 'multiline', advanced: true },
      clientKey: { label: 'Client key', control: 'multiline', secret: true, advanced: true },
    },
    summary,
  });
}

const postgresConnection = withClientCertificate('postgres', 'PostgreSQL', 'A PostgreSQL database.', 5432);

const mysqlConnection = withClientCertificate('mysql', 'MySQL', 'A MySQL or MariaDB database.', 3306);

const sqlServerConnection = defineConnectionType({
  type: 'sqlserver',
  title: 'SQL Server',
  description: 'A Microsoft SQL Server or Azure SQL database.',
  schema: z.strictObject(serverShape(1433)),
  form: { ...serverForm, username: { label: 'User name', hint: 'For a Windows account, DOMAIN\\name.' } },
  summary,
});

const oracleConnection = defineConnectionType({
  type: 'oracle',
  title: 'Oracle',
  description: 'An Oracle database, of version 12.1 or later.',
  schema: z.strictObject({
    ...addressFields(1521),
    service: trimmedText().regex(/^[\w.$#-]+$/, 'must be a service name alone, such as ORCLPDB1'),
    username: name(),
    password: password(),
    tls: z.enum(['verify', 'off']).default('verify'),
    wallet: pemText('CERTIFICATE').optional(),
    walletPassword: password().optional(),
  }),
  form: {
    ...addressForm('db.example.com'),
    service: { label: 'Service name', placeholder: 'ORCLPDB1' },
    ...signInForm,
    tls: { ...tlsField, options: { verify: TLS_MODES.verify, off: TLS_MODES.off } },
    wallet: {
      label: 'Wallet',
      hint: 'The text of ewallet.pem, for mutual TLS or a private CA.',
      control: 'multiline',
      secret: true,
      advanced: true,
    },
    walletPassword: { label: "Wallet's password", secret: true, advanced: true },
  },
  summary: (fields) => summary({ ...fields, database: fields.service }),
});

// It has no field for another address: the driver throws where nothing can catch it if an answer is not Snowflake's.
const snowflakeConnection = defineConnectionType({
  type: 'snowflake',
  title: 'Snowflake',
  description: 'A Snowflake database, by key pair, access token or password.',
  schema: z
    .strictObject({
      account: trimmedText()
        .overwrite((given) => given.replace(/^https:\/\/|\.snowflakecomputing\.com\/?$/gi, ''))
        .regex(/^\w[\w.-]*$/, 'must be an account identifier, such as myorg-myaccount'),
      username: name(),
      password: password().optional(),
      privateKey: pemText('PRIVATE KEY').optional(),
      database: name(),
      schema: name().optional(),
      warehouse: name().optional(),
      role: name().optional(),
      passphrase: password().optional(),
    })
    .refine((fields) => fields.password || fields.privateKey, {
      path: ['password'],
      error: 'is required, unless there is a private key',
    }),
  form: {
    account: { label: 'Account', placeholder: 'myorg-myaccount' },
    username: signInForm.username,
    password: { label: 'Access token or password', secret: true },
    privateKey: {
      label: 'Private key',
      hint: 'In place of a token or password.',
      control: 'multiline',
      secret: true,
    },
    database: within('Database'),
    schema: within('Schema', 'Without it, PUBLIC.'),
    warehouse: within('Warehouse', "Without it, the user's default."),
    role: { label: 'Role', hint: "Without it, the user's default." },
    passphrase: { label: "Key's passphrase", secret: true, advanced: true },
  },
  summary: ({ username, account, database }) => `${username} at ${account}/${database}`,
});

export type OracleFields = FieldsOf<typeof oracleConnection>;
export type SnowflakeFields = FieldsOf<typeof snowflakeConnection>;

export const SQL_CONNECTIONS: ConnectionType[] = [
  postgresConnection,
  mysqlConnection,
  sqlServerConnection,
  oracleConnection,
  snowflakeConnection,
];
