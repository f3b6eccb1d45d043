import { chmodSync, mkdirSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { ImapFlow } from 'imapflow';
import { freePort, scratchFolder, serverProcess } from '../server-process';
import { compose } from './mails';
import { addConnection } from './oauth';

const PASSWORD = 'a-long-mail-password';
const NOBODY = 65_534;

/** Dovecot refuses to be root, and anyone else can only be themselves. */
function accounts() {
  const { uid, gid, username } = userInfo();
  if (uid === 0) return { uid: NOBODY, gid: NOBODY, settings: '' };
  const settings = `default_login_user = ${username}\ndefault_internal_user = ${username}\ndefault_internal_group = ${gid}`;
  return { uid, gid, settings };
}

/**
 * Debian's Dovecot on loopback, until the test file ends. Every user name has a mailbox. With `tls` from
 * `selfSigned`, it offers STARTTLS and has a `tlsPort` too.
 *
 *     const mailbox = (await startDovecot()).mailbox();
 *     await mailbox.connect(api, 'Orders');
 *     await mailbox.deliver({ subject: 'Order' });
 */
export async function startDovecot({ tls = undefined } = {}) {
  const folder = scratchFolder('dovecot');
  const [port, tlsPort] = [await freePort(), tls ? await freePort() : 0];
  const { uid, gid, settings } = accounts();
  mkdirSync(join(folder, 'mail'));
  chmodSync(join(folder, 'mail'), 0o777);
  writeFileSync(
    join(folder, 'dovecot.conf'),
    `${settings}
    base_dir = ${folder}/run
    state_dir = ${folder}/state
    log_path = ${folder}/log
    protocols = imap
    listen = 127.0.0.1
    ${tls ? `ssl_key = <${tls.keyFile}\nssl_cert = <${tls.certificateFile}` : 'ssl = no'}
    disable_plaintext_auth = no
    auth_failure_delay = 0
    first_valid_uid = 1
    mail_location = maildir:~/Maildir
    mail_fsync = never
    passdb {
      driver = static
      args = password=${PASSWORD} nodelay=y
    }
    userdb {
      driver = static
      args = uid=${uid} gid=${gid} home=${folder}/mail/%u
    }
    namespace inbox {
      inbox = yes
      mailbox Sent {
        auto = create
        special_use = \\Sent
      }
    }
    service anvil {
      chroot =
      unix_listener anvil-auth-penalty {
        mode = 0
      }
    }
    service imap-login {
      chroot =
      inet_listener imap {
        port = ${port}
      }
      inet_listener imaps {
        port = ${tlsPort}
      }
    }
    `,
  );
  const server = await serverProcess('/usr/sbin/dovecot', ['-F', '-c', join(folder, 'dovecot.conf')], {
    port,
  });

  function mailbox(address = `${crypto.randomUUID()}@example.com`) {
    const fields = { host: '127.0.0.1', port, security: 'none', username: address, password: PASSWORD };

    /** Does something in the mailbox, as its owner's mail program would. */
    async function use(work) {
      const auth = { user: address, pass: PASSWORD };
      const client = new ImapFlow({ host: '127.0.0.1', port, doSTARTTLS: false, auth, logger: false });
      await client.connect();
      return work(client).finally(() => client.close());
    }

    return {
      address,
      fields,
      use,
      connect: (client, name = undefined) => addConnection(client, 'imap', fields, name),
      /** Each mail is what `compose` takes, with `folder` and `receivedAt`. */
      deliver: (...mails) =>
        use(async (client) => {
          for (const { folder: into = 'INBOX', receivedAt = Date.now(), ...mail } of mails)
            await client.append(into, await compose({ to: address, ...mail }), [], new Date(receivedAt));
        }),
    };
  }

  return { ...server, tlsPort, mailbox };
}
