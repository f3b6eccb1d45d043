import type { Metadata } from 'next';

export { LoginForm as default } from '@/app/_features/entry/login-form';

export const metadata: Metadata = { title: 'Sign in' };
