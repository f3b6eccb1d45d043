import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { LoginForm } from '@/app/_features/entry/login-form';

export const metadata: Metadata = { title: 'Sign in' };

export default function Page(): ReactNode {
  return <LoginForm />;
}
