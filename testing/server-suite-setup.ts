import { afterAll, vi } from 'vitest';

// A password's hash takes 0.2 s of processor time, and nearly every test makes an organization. So these suites run
// the real Argon2 at its least cost. The `unit`, `system` and `browser` suites run it as users do.
vi.mock('argon2', async (original) => {
  const { default: argon2 } = await original();
  const hash = (password) => argon2.hash(password, { memoryCost: 1_024, timeCost: 1, parallelism: 1 });
  return { default: { ...argon2, hash } };
});

// Stack files share a process.
afterAll(() => void vi.unstubAllEnvs());
