import { type ReactNode, useState } from 'react';
import { Options } from '@/app/_ui/select';
import { WEEKDAYS } from '@/nodes/core/triggers/cron-words';
import { type FieldProps, Frame } from '../controls/frame';
import { INPUT } from '../controls/parts';
import { type CronPlan, cronOf, FIRST_PLAN, PACES, type Pace, planOf } from './cron-plan';

const CUSTOM = 'custom';
// Only these divide an hour, and so keep an even pace.
const STEPS = [1, 2, 3, 4, 5, 6, 10, 12, 15, 20, 30];
const MINUTES = Array.from({ length: 60 }, (_, minute) => minute);
const DAYS = MINUTES.slice(1, 32);

interface PlanProps {
  plan: CronPlan;
  onChange(changes: Partial<CronPlan>): void;
}

const NUMBERS = {
  step: { label: 'Minutes apart', offered: STEPS },
  minute: { label: 'At minute', offered: MINUTES },
  day: { label: 'On day', offered: DAYS },
};

function NumberPicker({ name, plan, onChange }: PlanProps & { name: keyof typeof NUMBERS }): ReactNode {
  const { label, offered } = NUMBERS[name];
  const values = [...new Set([...offered, plan[name]])];
  return (
    <label className="flex items-center gap-2 whitespace-nowrap text-muted">
      {label}
      <select
        value={plan[name]}
        onChange={({ target }) => onChange({ [name]: Number(target.value) })}
        className={`${INPUT} text-ink`}
      >
        <Options options={values.map((value) => ({ value: String(value), label: String(value) }))} />
      </select>
    </label>
  );
}

function PlanFields(props: PlanProps): ReactNode {
  const { plan, onChange } = props;
  const { pace, minute, hour, weekdays } = plan;
  if (pace === 'minutes') return <NumberPicker name="step" {...props} />;
  if (pace === 'hourly') return <NumberPicker name="minute" {...props} />;
  function setTime(time: string): void {
    if (time) onChange({ hour: Number(time.slice(0, 2)), minute: Number(time.slice(3, 5)) });
  }
  function toggle(weekday: number): void {
    const changed = weekdays.includes(weekday)
      ? weekdays.filter((each) => each !== weekday)
      : [...weekdays, weekday];
    if (changed.length > 0) onChange({ weekdays: changed });
  }
  return (
    <>
      {pace === 'monthly' && <NumberPicker name="day" {...props} />}
      <label className="flex items-center gap-2 text-muted">
        At
        <input
          type="time"
          value={[hour, minute].map((part) => String(part).padStart(2, '0')).join(':')}
          onChange={({ target }) => setTime(target.value)}
          className={`${INPUT} text-ink`}
        />
      </label>
      {pace === 'weekly' && (
        <div className="flex w-full flex-wrap gap-1">
          {[1, 2, 3, 4, 5, 6, 0].map((weekday) => (
            <button
              key={weekday}
              type="button"
              aria-label={WEEKDAYS[weekday]}
              aria-pressed={weekdays.includes(weekday)}
              onClick={() => toggle(weekday)}
              className="h-8 w-11 rounded-md border border-line-strong aria-pressed:border-accent aria-pressed:bg-accent aria-pressed:text-on-accent"
            >
              {WEEKDAYS[weekday]?.slice(0, 3)}
            </button>
          ))}
        </div>
      )}
    </>
  );
}

export function CronField(props: FieldProps): ReactNode {
  const cron = String(props.value ?? '');
  const [wantsCron, setWantsCron] = useState(false);
  const plan = wantsCron ? undefined : planOf(cron);
  const isCustom = wantsCron || (!plan && cron !== '');
  function choose(pace: string): void {
    setWantsCron(pace === CUSTOM);
    if (pace !== CUSTOM) props.onChange(cronOf({ ...(planOf(cron) ?? FIRST_PLAN), pace: pace as Pace }));
  }
  function type(text: string): void {
    setWantsCron(true);
    props.onChange(text || undefined);
  }
  return (
    <Frame {...props}>
      {(wiring) => (
        <div className="flex flex-wrap gap-2">
          <select
            {...wiring}
            value={isCustom ? CUSTOM : (plan?.pace ?? '')}
            onChange={({ target }) => choose(target.value)}
            className={`${INPUT} max-w-52`}
          >
            {!plan && !isCustom && <option value="">Choose…</option>}
            <Options options={{ ...PACES, [CUSTOM]: 'By a cron expression' }} />
          </select>
          {plan && (
            <PlanFields plan={plan} onChange={(changes) => props.onChange(cronOf({ ...plan, ...changes }))} />
          )}
          {isCustom && (
            <input
              aria-label="Cron expression"
              placeholder="minute hour day month weekday"
              value={cron}
              onChange={({ target }) => type(target.value)}
              className={`${INPUT} flex-[1_1_14rem] font-mono`}
            />
          )}
        </div>
      )}
    </Frame>
  );
}
