//! Each recorded step, and the result, against truth tables.

use quickcheck::{Gen, QuickCheck};
use uniterp_syntax::Logic;

use super::{ClauseId, ClauseSet, Lit, clause, eliminate, reduce};
use crate::Engine;

const VARIABLES: usize = 8;

/// The assignments that satisfy the clauses `ids`, with any values for the variables in `removed`.
fn models(set: &ClauseSet, ids: &[ClauseId], removed: usize) -> Vec<bool> {
    let mut table = vec![false; 1 << VARIABLES];
    for values in 0..table.len() {
        let holds = |lit: &Lit| (values >> lit.var() & 1 == 1) == lit.is_positive();
        table[values & !removed] |= ids.iter().all(|&id| set.store.literals(id).iter().any(holds));
    }
    (0..table.len()).map(|values| table[values & !removed]).collect()
}

#[test]
fn each_step_and_the_result_have_the_projected_models() {
    fn property(clauses: Vec<(u8, u8, Vec<bool>)>, removed: u8) -> bool {
        let lit = |code: usize| Lit::new(code / 2 % VARIABLES, code & 1 == 0);
        let clauses = clauses.into_iter().filter_map(|(a, b, more)| {
            let codes = [a, b, a / 16, b / 16].map(usize::from);
            clause(codes.into_iter().take(2 + more.len() % 3).map(lit))
        });
        let (job, removed) = (Engine::new(Logic::CPC).start_job(), usize::from(removed));
        let clauses = Vec::from_iter(clauses);
        // The clauses that a set begins with have the first ids.
        let given = Vec::from_iter(0..clauses.len() as ClauseId);
        let mut set = ClauseSet::new(VARIABLES, clauses, true);
        let expected = models(&set, &given, removed);
        let goes = (0..VARIABLES).filter(|var| removed >> var & 1 == 1);
        assert!(eliminate(&job.space, &mut set, goes, u64::MAX).unwrap().is_empty());
        reduce(&job.space, &mut set);
        let steps_hold = set.changes.iter().flatten().all(|change| {
            let [before, after] =
                [&change.removed, &change.added].map(|own| [&own[..], &change.used].concat());
            let gone = change.eliminated.as_ref().map_or(0, |it| 1 << it.var);
            models(&set, &before, gone) == models(&set, &after, 0)
        });
        steps_hold && models(&set, &set.clauses(), 0) == expected
    }
    let mut check = QuickCheck::new().rng(Gen::from_size_and_seed(30, 1)).tests(1000);
    check.quickcheck(property as fn(_, _) -> _);
}
