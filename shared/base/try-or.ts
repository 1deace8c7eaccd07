/** The result of synchronous work, or the fallback where it throws. Only for work whose failure needs no report. */
export function tryOr<Result, Fallback>(work: () => Result, fallback: Fallback): Result | Fallback {
  try {
    return work();
  } catch {
    return fallback;
  }
}
