/** A fault in what the user asked for. The API answers it with `status` and the message; the command line exits 2. */
export class UserError extends Error {
  readonly status: 400 | 404 | 409;

  constructor(message: string, status: 400 | 404 | 409 = 400) {
    super(message);
    this.status = status;
  }
}
