/** Runs work after all the work given before it, whatever came of that. */
export type InTurn = <Result>(work: () => Promise<Result>) => Promise<Result>;

export function serially(): InTurn {
  let last: Promise<unknown> = Promise.resolve();
  return (work) => {
    const turn = last.then(work);
    last = turn.catch(() => {});
    return turn;
  };
}
