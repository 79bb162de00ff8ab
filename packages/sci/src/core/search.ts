/**
 * An algorithm that needs a function's values: it yields each point and is resumed with the answer.
 * So one text serves a plain JavaScript function, and a script's function that may have to wait.
 */
export type Search<Result, Point = number, Answer = number> = Generator<Point, Result, Answer>;

export function runSearch<Result, Point, Answer>(
  search: Search<Result, Point, Answer>,
  f: (point: Point) => Answer,
): Result {
  let step = search.next();
  while (!step.done) step = search.next(f(step.value));
  return step.value;
}

/** The same search, for answers that are converted first. */
export function* withAnswers<Result, Point, Answer, Given = Answer>(
  search: Search<Result, Point, Answer>,
  convert: (given: Given) => Answer,
): Search<Result, Point, Given> {
  let step = search.next();
  while (!step.done) step = search.next(convert(yield step.value));
  return step.value;
}
