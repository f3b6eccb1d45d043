import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { graphql, request, useRefresh } from '@/app/_api/graphql';
import type { NodeOf } from '@/app/_api/use-pages';
import { pagesOf, usePages } from '@/app/_api/use-pages';
import { useViewer } from '@/app/_api/use-viewer';
import { Button, ButtonLink } from '@/app/_ui/button';
import { Empty, Notice } from '@/app/_ui/states';
import { StatusLabel } from '@/app/_ui/status';
import { type Column, Table, TwoLines, timeColumn } from '@/app/_ui/table';
import { Toolbar } from '@/app/_ui/toolbar';
import { readSettings } from '@/device-bridge/core/definition/settings';
import { controlSettings } from '@/device-bridge/core/rfid/definition/controls';
import type { JsonObject } from '@/lib/json';
import { REFRESH_MS } from '../documents';
import { invokeOrThrow } from '../invoke';
import type { Device } from './use-device';

const BOXES = graphql(`
  query TunnelBoxes($deviceId: ID!, $after: String) {
    tunnelBoxes(deviceId: $deviceId, after: $after) {
      nodes { id: number passed reference output outputError at reasons { message } products { gtin quantity } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);
const TURN_ON = graphql(`
  mutation TurnOnTunnel($deviceId: ID!, $settings: JSON!) {
    updateDeviceSettings(deviceId: $deviceId, settings: $settings) { success message }
  }
`);

type Box = NodeOf<typeof BOXES>;

const SIMULATED_TUNNEL = { tunnelMode: 'input', tunnelFailOutput: 2 };
const GOOD_BOX = [{ gtin: '09506000134352', quantity: 12 }];
const BOX_WITH_A_STRAY = [
  { gtin: '09506000134352', quantity: 11 },
  { gtin: '09506000134369', quantity: 1 },
];

const COLUMNS: Column<Box>[] = [
  {
    title: 'Verdict',
    width: 'w-28 lg:w-44',
    cell: ({ passed, reference }) => (
      <TwoLines below={reference}>
        <StatusLabel status={passed ? 'SUCCEEDED' : 'FAILED'} word={passed ? 'Passed' : 'Failed'} />
      </TwoLines>
    ),
  },
  {
    title: 'Contents',
    cell: ({ passed, products, reasons, outputError }) => (
      <div className="wrap-anywhere whitespace-normal">
        {passed
          ? products
              .map(({ gtin, quantity }) => `${quantity} ${gtin ? `of ${gtin}` : 'with no GTIN'}`)
              .join(', ')
          : reasons.map(({ message }) => message).join(' ')}
        {outputError && <p className="text-bad">Its output was not pulsed. {outputError}</p>}
      </div>
    ),
  },
  { title: 'Output pulsed', width: 'w-32', minor: true, cell: ({ output }) => output ?? 'None' },
  timeColumn('Left', 'at'),
];

export function TunnelTab({ device }: { device: Device }): ReactNode {
  const { id: deviceId, simulated } = device;
  const { tunnelMode, tunnelStartInput } = readSettings(controlSettings, device.settings as JsonObject);
  const refresh = useRefresh('device', deviceId);
  const mayWrite = useViewer().can('device:write');
  const pages = usePages(['device', deviceId, 'boxes'], pagesOf(BOXES, { deviceId }), REFRESH_MS);
  const { mutate, error, isPending } = useMutation({
    mutationFn: (work: () => Promise<void>) => work(),
    onSuccess: refresh,
  });
  const button = (label: string, work: () => Promise<void>): ReactNode =>
    mayWrite && (
      <Button disabled={isPending} onClick={() => mutate(work)}>
        {label}
      </Button>
    );
  async function turnOn(): Promise<void> {
    const { success, message } = (await request(TURN_ON, { deviceId, settings: SIMULATED_TUNNEL }))
      .updateDeviceSettings;
    if (!success) throw new Error(message);
  }
  const send = (products: typeof GOOD_BOX) => () => invokeOrThrow(deviceId, 'simulatepassage', { products });
  const setUp = simulated ? (
    button('Turn the tunnel on', turnOn)
  ) : (
    <ButtonLink href={`/devices/${deviceId}?tab=settings`}>Set it up under Settings, Tunnel</ButtonLink>
  );
  const about = {
    off: 'Tunnel validation is off.',
    command: 'A box begins with the Start validation action.',
    input: `A box begins with input ${tunnelStartInput}.`,
  };
  const isOff = tunnelMode === 'off';
  const canSimulate = simulated && tunnelMode === 'input';

  return (
    <>
      {error && <Notice tone="bad">{error.message}</Notice>}
      {(!isOff || Boolean(pages.data?.length)) && (
        <Toolbar about={about[tunnelMode]}>
          <div className="flex flex-wrap gap-2">
            {canSimulate && button('Send a good box', send(GOOD_BOX))}
            {canSimulate && button('Send a box with a stray', send(BOX_WITH_A_STRAY))}
            {isOff ? setUp : button('Forget earlier tags', () => invokeOrThrow(deviceId, 'clearvalidation'))}
          </div>
        </Toolbar>
      )}
      <Table
        label="Boxes"
        pages={pages}
        columns={COLUMNS}
        empty={
          isOff ? (
            <Empty title="Tunnel validation is off" action={setUp}>
              It checks that each box holds one product, and as many as it should, and diverts one that does
              not.
            </Empty>
          ) : (
            <Empty title="No box has passed yet">The last 200 will be listed here.</Empty>
          )
        }
      />
    </>
  );
}
