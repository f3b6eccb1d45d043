import type { TesterContext } from '@/model/connection-type';
import { SENDGRID_URL, type SendgridFields } from '../connections/sendgrid';
import { Rest } from '../transport/rest';

export function openSendgrid({ fields, network, signal }: TesterContext<SendgridFields>): Rest {
  return new Rest({
    name: 'SendGrid',
    baseUrl: fields.baseUrl ?? SENDGRID_URL,
    signal,
    request: (request) =>
      network.request({
        ...request,
        headers: { ...request.headers, authorization: `Bearer ${fields.apiKey}` },
      }),
  });
}
