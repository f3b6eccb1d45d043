import type { Metadata } from 'next';
import type { ReactNode } from 'react';
import { RecipeList } from '@/app/_features/places/recipes/recipe-list';

export const metadata: Metadata = { title: 'Recipes' };

export default function Page(): ReactNode {
  return <RecipeList />;
}
