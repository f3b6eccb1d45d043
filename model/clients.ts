import type { OpenConnection, TesterContext } from './connection-type';

/** How to make and end the client of some library. */
export interface ClientKind<Fields, Client> {
  /** Tells apart the clients of one connection that are set up differently. */
  name: string;
  open(context: TesterContext<Fields>): Promise<Client>;
  /** Asked before each use, since the other side may have hung up meanwhile. */
  isUsable(client: Client): boolean;
  /** Must also end any work that is in flight, as this is how a step is cancelled. */
  close(client: Client): Promise<unknown> | undefined;
}

/** Keeps clients open between steps. */
export interface Clients {
  /** The client is the caller's alone until `work` ends. If the signal aborts, it is closed and this rejects. */
  use<Fields, Client, Result>(
    kind: ClientKind<Fields, Client>,
    connection: OpenConnection<Fields>,
    signal: AbortSignal,
    work: (client: Client) => Promise<Result>,
  ): Promise<Result>;
}
