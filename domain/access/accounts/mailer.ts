interface Mail {
  to: string;
  subject: string;
  text: string;
}

/** Sends Millrace's own mail, such as invitations, through the operator's server. */
export type Mailer = (mail: Mail) => Promise<void>;
