import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort, scratchFolder, serverProcess } from '../server-process';
import { installed, runTool } from './cache';

const MODULE = 'github.com/FerretDB/FerretDB';
const VERSION = 'v1.24.2';

// FerretDB's own command builds only inside its repository, so this embeds its package.
const PROGRAM = `package main

import (
	"context"
	"log"
	"os"

	"${MODULE}/ferretdb"
)

func main() {
	server, err := ferretdb.New(&ferretdb.Config{
		Listener:  ferretdb.ListenerConfig{TCP: os.Args[1]},
		Handler:   "sqlite",
		SQLiteURL: os.Args[2],
	})
	if err != nil {
		log.Fatal(err)
	}
	log.Fatal(server.Run(context.Background()))
}
`;

async function build(cwd) {
  writeFileSync(join(cwd, 'main.go'), PROGRAM);
  writeFileSync(join(cwd, 'go.mod'), `module server\n\ngo 1.24\n\nrequire ${MODULE} ${VERSION}\n`);
  await runTool('go', ['build', '-mod=mod', '-o', 'ferretdb', '.'], { cwd });
}

const installFerretDb = () => installed('ferretdb', [VERSION, PROGRAM], build);

/** A server of MongoDB's protocol. */
export async function startFerretDb() {
  const [folder, port] = [await installFerretDb(), await freePort()];
  const args = [`127.0.0.1:${port}`, `file:${scratchFolder('ferretdb')}/`];
  return serverProcess(join(folder, 'ferretdb'), args, { port, env: { DO_NOT_TRACK: '1' } });
}
