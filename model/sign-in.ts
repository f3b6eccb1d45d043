/** Why a sign-in was turned down. `field` is `code` once the password has been accepted. */
export interface SignInRefusal {
  message: string;
  field?: string | undefined;
}
