import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { LoginForm } from './login-form';

export const metadata: Metadata = { title: 'Sign in' };

export default function Page(): ReactNode {
  return <LoginForm />;
}
