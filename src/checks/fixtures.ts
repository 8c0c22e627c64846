// What becomes of a problem in the rule file of a fixture, or of a copied project.
import { fixesOf, type Problem } from './problem';
import { guess } from './rewrites';

/** A fault of a fixture may be its very point. So it is only noted, a mere slip is not, and `--fix` leaves both. */
export function asInFixture(problem: Problem): Problem[] {
  // Tracked files are weighed one by one, wherever the rule stands.
  if (problem.code === 'tracked') return [problem];
  if (problem.severity === 'info') return [];
  const { fixes } = problem;
  const asGuesses = (): ReturnType<typeof fixesOf> => fixesOf(problem).map((each) => guess(each));
  return [{ ...problem, severity: 'info', fixes: fixes && asGuesses }];
}
