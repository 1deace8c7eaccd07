/**
 * Electron does not tell a scheme's handler that the page has aborted a request. So the page names a request in this
 * header, and on aborting sends the same header to `CANCEL_PATH`.
 */
export const REQUEST_ID_HEADER = 'x-request-id';

export const CANCEL_PATH = '/cancel-request';
