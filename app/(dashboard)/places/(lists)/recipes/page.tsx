import type { Metadata } from 'next';

export { RecipeList as default } from '@/app/_features/places/recipes/recipe-list';

export const metadata: Metadata = { title: 'Recipes' };
