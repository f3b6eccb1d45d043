import { gives, graph } from '../graph';

const STOCK = 'sku,count\nA-1,4\nÖl 2,"5"\n';

/** Leaves runs at each kind of stop, some with work done before it. Gives their ids. */
export async function leaveRunsUnderWay(org) {
  // An approval goes on in the same way when its time is up, as it will be when the baseline is old.
  const asking = await org.push(
    graph(
      { ask: ['approval', { message: 'Count {{ door }}?' }], done: gives({ door: '{{ $trigger.door }}' }) },
      ['start > ask:approved > done', 'ask:timeout > done'],
    ),
  );
  const calling = await org.push(
    graph(
      {
        call: ['subprocess', { process: asking.id }],
        read: ['table.read', { file: '{{ input.files.start }}' }],
        done: gives({ answer: '{{ call }}', stock: '{{ read }}' }),
      },
      ['start > call > read > done'],
    ),
  );
  const form = new FormData();
  form.set('door', '4');
  form.set('stock', new File([STOCK], 'stock.csv'));
  const caller = (await org.post(calling, form)).headers.get('x-run-id');
  await org.reaches(caller, 'WAITING');
  await org.reaches(
    (await org.graphql('query ($id: ID) { runs(processId: $id) { nodes { id } } }', asking)).runs.nodes[0].id,
    'WAITING',
  );

  const paused = await org.push(graph({ done: gives({ held: '{{ n }}' }) }, ['start > done']));
  await org.graphql('mutation ($id: ID!) { pauseProcess(id: $id) { id } }', paused);
  const held = await org.start(paused, { n: 7 });

  const looping = await org.push(
    graph(
      {
        each: ['loop', { items: '{{ seconds }}' }],
        count: ['variable', { name: 'passes', value: '{{ (variables.passes ?? 0) + 1 }}' }],
        pause: ['wait', { seconds: '{{ item }}' }],
        done: gives({ passes: '{{ variables.passes }}', text: '{{ $trigger.text }}' }),
      },
      ['start > each:each > count > pause', 'each:done > done'],
    ),
  );
  const timer = await org.start(looping, { seconds: [0, 20, 0], text: 'a\ttab, a \\ and \u0000 😀\r\n\\.' });
  while ((await org.reaches(timer, 'WAITING')).steps['pause.1']?.status !== 'WAITING');
  return { pausedProcessId: paused.id, runIds: { caller, held, timer } };
}

/** Gives each run's result and the states of its steps. */
export async function finishRuns(org, { pausedProcessId, runIds }) {
  await org.graphql('mutation ($id: ID!) { resumeProcess(id: $id) { id } }', { id: pausedProcessId });
  const { approvals } = await org.graphql('{ approvals { nodes { id } } }');
  for (const { id } of approvals.nodes)
    await org.send('mutation ($id: ID!) { answerApproval(id: $id, answer: { approve: true }) { id } }', {
      id,
    });

  const endings = {};
  for (const [name, id] of Object.entries(runIds)) {
    const { status, output, steps } = await org.reaches(id, 'SUCCEEDED');
    const states = Object.entries(steps).map(([step, { status, attempts }]) => [step, { status, attempts }]);
    endings[name] = { status, output, steps: Object.fromEntries(states) };
  }
  return endings;
}
