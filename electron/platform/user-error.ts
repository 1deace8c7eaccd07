/** A fault in what the user asked for. The API answers it with `status` and the message; the command line exits 2. */
export class UserError extends Error {
  readonly status: 400 | 404 | 409 | 410;

  constructor(message: string, status: UserError['status'] = 400) {
    super(message);
    this.status = status;
  }
}
