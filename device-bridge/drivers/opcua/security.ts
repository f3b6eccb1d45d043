import { X509Certificate } from 'node:crypto';
import {
  type EndpointDescription,
  MessageSecurityMode,
  SecurityPolicy,
  type UserIdentityInfo,
  UserTokenType,
} from 'node-opcua';
import { keyOperationsFromPrivateKey, makePrivateKeyFromPem } from 'node-opcua-crypto';
import { type KeyPair, readKeyPair } from '@/device-bridge/core/pem';
import { bareFingerprint } from '@/device-bridge/core/tls';
import { CURRENT_POLICIES, type OpcuaSettings } from './definition/settings';

export interface Credentials {
  client: KeyPair;
  /** A server refuses a client whose name differs from the one in its certificate. */
  applicationUri: string;
  user: UserIdentityInfo;
}

const SIGN_IN_WAYS: Record<OpcuaSettings['signIn'], [UserTokenType, string]> = {
  anonymous: [UserTokenType.Anonymous, 'anonymously'],
  password: [UserTokenType.UserName, 'with a password'],
  certificate: [UserTokenType.Certificate, 'with a certificate'],
};

function rsaKeyPair(certificate: string, key: string | undefined, noun: string): KeyPair {
  const pair = readKeyPair(certificate, key, noun);
  if (pair.certificate.publicKey.asymmetricKeyType !== 'rsa')
    throw new Error(`The ${noun} must have an RSA key.`);
  return pair;
}

function userOf({
  signIn,
  username,
  password = '',
  userCertificate,
  userKey,
}: OpcuaSettings): UserIdentityInfo {
  if (signIn === 'anonymous') return { type: UserTokenType.Anonymous };
  if (signIn === 'password') {
    if (!username) throw new Error('Signing in with a password needs a user name.');
    return { type: UserTokenType.UserName, userName: username, password };
  }
  const { certificate, key } = rsaKeyPair(userCertificate, userKey, "user's certificate");
  const keyOperations = keyOperationsFromPrivateKey(makePrivateKeyFromPem(key));
  return { type: UserTokenType.Certificate, certificateData: certificate.raw, keyOperations };
}

export function credentialsOf(settings: OpcuaSettings): Credentials {
  const client = rsaKeyPair(settings.clientCertificate, settings.clientKey, 'client certificate');
  const applicationUri = /URI:"?([^,"]+)/.exec(client.certificate.subjectAltName ?? '')?.[1];
  if (!applicationUri)
    throw new Error('The client certificate must have an application URI among its alternative names.');
  return { client, applicationUri, user: userOf(settings) };
}

export function policyName(uri: string | null): string {
  return uri?.split('#')[1] ?? 'None';
}

export function chooseEndpoint(offered: EndpointDescription[], settings: OpcuaSettings): EndpointDescription {
  const { securityMode, securityPolicy } = settings;
  const named = securityPolicy === 'strongest' ? CURRENT_POLICIES : [securityPolicy];
  const [chosen] = (securityMode === 'None' ? (['None'] as const) : named).flatMap((policy) =>
    offered.filter(
      (each) =>
        each.securityMode === MessageSecurityMode[securityMode] &&
        each.securityPolicyUri === SecurityPolicy[policy],
    ),
  );
  if (chosen) return chosen;
  const ways = offered.map(({ securityMode: mode, securityPolicyUri }) =>
    mode === MessageSecurityMode.None
      ? 'None'
      : `${MessageSecurityMode[mode]} with ${policyName(securityPolicyUri)}`,
  );
  throw new Error(
    `The server does not offer the security that is set. It offers: ${[...new Set(ways)].join(', ') || 'nothing'}.`,
  );
}

/**
 * The certificate to encrypt to, if it is the one that the user has trusted. Undefined where none is needed: with no
 * security, and nobody to sign in.
 */
export function trustedCertificate(
  { serverCertificate }: EndpointDescription,
  settings: OpcuaSettings,
): Buffer | undefined {
  const isOpen = settings.securityMode === 'None';
  if (isOpen && settings.signIn === 'anonymous') return undefined;
  if (!serverCertificate?.length) {
    if (isOpen && settings.signIn === 'password' && settings.allowPlainPassword) return undefined;
    throw new Error('The server has no certificate, so nothing can be sent to it encrypted.');
  }
  const { fingerprint256, fingerprint, subject } = new X509Certificate(serverCertificate);
  if (bareFingerprint(fingerprint256) === bareFingerprint(settings.serverFingerprint))
    return serverCertificate;
  const state = bareFingerprint(settings.serverFingerprint) ? 'is not the trusted one' : 'is not trusted yet';
  throw new Error(
    `The server's certificate ${state}. It names ${subject?.replaceAll('\n', ', ').slice(0, 200)}, and its SHA-1 thumbprint is ${bareFingerprint(fingerprint)}. ` +
      `If that is your server, put this fingerprint in the settings: ${bareFingerprint(fingerprint256)}`,
  );
}

export function checkSignIn({ userIdentityTokens }: EndpointDescription, settings: OpcuaSettings): void {
  const offers = (type: UserTokenType) =>
    (userIdentityTokens ?? []).filter(({ tokenType }) => tokenType === type);
  const [type, how] = SIGN_IN_WAYS[settings.signIn];
  if (offers(type).length === 0) {
    const ways = Object.values(SIGN_IN_WAYS).flatMap(([each, words]) =>
      offers(each).length > 0 ? words : [],
    );
    throw new Error(
      `The server lets nobody sign in ${how}${ways.length > 0 ? `, only ${ways.join(' or ')}` : ''}.`,
    );
  }
  if (
    settings.signIn !== 'password' ||
    settings.securityMode === 'SignAndEncrypt' ||
    settings.allowPlainPassword
  )
    return;
  // A token that names no policy takes the channel's. Of several, the library prefers None only to deprecated ones.
  const inherited = settings.securityMode === 'None' ? 'None' : CURRENT_POLICIES[0];
  const policies = offers(type).map(({ securityPolicyUri: uri }) => (uri ? policyName(uri) : inherited));
  const hasCurrent = offers(type).some(({ securityPolicyUri }) =>
    CURRENT_POLICIES.some((each) => each === policyName(securityPolicyUri)),
  );
  if (policies.includes('None') && !hasCurrent)
    throw new Error(
      'The server would take the password unencrypted. Choose "Sign and encrypt", or allow that in the settings.',
    );
}
