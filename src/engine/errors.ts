/** Something the user can mend. The message is shown as it is: it names the cause and the mend, on one line. */
export class InputError extends Error {
  override name = "InputError";
}
