//! Removing classes that occur with both polarities below boxes and diamonds, after Koopmann and
//! Schmidt.
//!
//! Each such box and diamond is named by a variable, and the clauses of its body are *labelled*
//! with it: they hold at the successors that it bears on. Resolving the classes away joins labels.
//! *Links* then say what each set of boxes and diamonds gives together. Resolving with those may
//! join more labels, one world further up, until nothing new comes. docs/forgetting.md follows an
//! example through.

mod assemble;
mod clauses;
mod links;
mod tokens;

use rustc_hash::{FxHashMap, FxHashSet};

use super::attempt::{Attempt, Replacement, Stop};
use crate::arena::{Id, Var};
use crate::global::store::hierarchy::RoleHierarchy;
use crate::global::store::rules::is_diamond;
pub use assemble::NewHelper;
use assemble::{Labelled, assemble, in_order};
use clauses::{gathered, reduced, resolve, strengthen};
use links::{Addition, Subsets};
use tokens::{Token, Tokens};

/// One clause's occurrence of a diamond.
struct Occurrence {
    diamond: Id,
    variable: Id,
    /// A formula that holds wherever the clause has no other way to be true than by this diamond.
    guard: Id,
}

/// What the `rules` say without the `classes`, where edges belong to these `roles`.
pub fn remove(
    attempt: &Attempt,
    roles: &RoleHierarchy,
    classes: &[Var],
    rules: &[Id],
    new_helper: Option<NewHelper>,
) -> Result<Replacement, Stop> {
    let arena = attempt.arena;
    let mut tokens = Tokens::new(arena, roles);
    let clauses = clauses::of_rules(attempt, &mut tokens, classes, rules)?;
    let variables = Vec::from_iter(classes.iter().map(|&class| arena.var(class)));
    let mut clauses = resolve(attempt, &tokens, &variables, clauses)?;
    for clause in &mut clauses {
        *clause = strengthen(attempt, &mut tokens, *clause)?;
    }
    let clauses = gathered(attempt, &tokens, reduced(attempt, clauses)?);
    let labelled = saturate(attempt, &mut tokens, clauses)?;
    assemble(attempt, &tokens, &labelled, new_helper)
}

/// Resolves the `clauses` with the links until no link is new, and sorts the result by label. What
/// boxes and diamonds give together has then taken their place.
fn saturate(
    attempt: &Attempt,
    tokens: &mut Tokens,
    mut clauses: Vec<Id>,
) -> Result<Labelled, Stop> {
    let arena = attempt.arena;
    let guards = links::guards(attempt, tokens, &clauses);
    let (occurrences, asked) = number_diamonds(attempt, tokens, &mut clauses);
    let mut labelled = by_label(attempt, tokens, &clauses);
    let (mut links, mut linked) = (Vec::new(), FxHashMap::default());
    let (mut known, mut first) = (FxHashSet::default(), true);
    loop {
        let mut found = Vec::new();
        let mut additions: FxHashMap<Id, Vec<Addition>> = FxHashMap::default();
        let labels = in_order(arena, &labelled);
        for (label, clauses) in labels.into_iter().filter(|(label, _)| !label.is_empty()) {
            if let Some(diamond) = tokens.diamond(label) {
                let boxes = label.iter().copied().filter(|&atom| atom != diamond).collect();
                let formula = arena.and(clauses.iter().copied());
                additions.entry(diamond).or_default().push(Addition { boxes, formula });
            } else {
                let gives = tokens.variable(Token::Gives(label.clone()));
                let asks =
                    label.iter().map(|&atom| tokens.variable(Token::Asks(atom, 0)).flipped());
                found.push(arena.or(asks.chain([gives])));
            }
        }
        for &Occurrence { diamond, variable, guard } in &occurrences {
            if first || additions.get(&diamond) != linked.get(&diamond) {
                let additions = additions.get(&diamond).map_or(&[][..], Vec::as_slice);
                Subsets { attempt, tokens, guards: &guards, diamond, additions, links: &mut found }
                    .find(variable, guard)?;
            }
        }
        found.retain(|&link| known.insert(link));
        if found.is_empty() && !first {
            return Ok(labelled);
        }
        links.extend(found);
        let resolved = resolve(attempt, tokens, &asked, clauses.iter().chain(&links).copied())?;
        (labelled, linked, first) = (by_label(attempt, tokens, &resolved), additions, false);
    }
}

/// Gives each clause variables of its own for its diamonds. Also lists all variables that stand for
/// a box or diamond that a clause relies on, diamonds first.
fn number_diamonds(
    attempt: &Attempt,
    tokens: &mut Tokens,
    clauses: &mut [Id],
) -> (Vec<Occurrence>, Vec<Id>) {
    let arena = attempt.arena;
    let (mut occurrences, mut boxes) = (Vec::new(), Vec::new());
    for clause in clauses {
        let mut parts = arena.disjuncts(*clause);
        let free = parts.iter().copied().filter(|&part| tokens.token(part).is_none());
        let guard = arena.or(free).flipped();
        for part in &mut parts {
            match tokens.token(*part) {
                Some(&Token::Asks(diamond, _)) if is_diamond(arena, diamond) => {
                    *part = tokens.variable(Token::Asks(diamond, occurrences.len() + 1));
                    occurrences.push(Occurrence { diamond, variable: *part, guard });
                }
                Some(&(Token::Asks(atom, _) | Token::Under(atom))) if !is_diamond(arena, atom) => {
                    boxes.push(tokens.variable(Token::Asks(atom, 0)));
                }
                _ => {}
            }
        }
        *clause = arena.or(parts);
    }
    boxes.sort_by_key(|&variable| arena.rank(variable));
    boxes.dedup();
    let asked = occurrences.iter().map(|occurrence| occurrence.variable).chain(boxes).collect();
    (occurrences, asked)
}

fn by_label(attempt: &Attempt, tokens: &Tokens, clauses: &[Id]) -> Labelled {
    let mut labelled = Labelled::default();
    for &clause in clauses {
        let (label, parts) = tokens.read(clause);
        labelled.entry(label).or_default().push(attempt.arena.or(parts));
    }
    labelled
}
