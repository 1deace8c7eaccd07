/** Collects what must never happen on a page: an uncaught error, a breach of its policy, a request to another host. */
export function watchForFaults(context, faults) {
  context.on('weberror', (report) => faults.push(report.error().stack));
  context.on('console', (message) => {
    if (message.type() === 'error' && /Content.Security.Policy/i.test(message.text())) faults.push(message.text());
  });
  context.on('request', (request) => {
    const { protocol, hostname } = new URL(request.url());
    if (protocol.startsWith('http') && hostname !== '127.0.0.1') faults.push(`Request to ${request.url()}`);
  });
}
