/** An edit that is not made. Its message tells the user why. */
export class EditRefusal extends Error {}
