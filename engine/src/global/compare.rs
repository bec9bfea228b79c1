//! What one theory says in some names that another does not.

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use uniterp_syntax::{Name, Theory};

use super::decide::tableau::{GaveUp, Tableau, Thoroughness};
use super::present;
use super::remove::helpers::{Unfolding, body};
use super::remove::reshaping::Reshaping;
use super::schedule::forgetter::Forgetter;
use super::schedule::orders;
use super::store::load::{Loaded, symbols_of};
use super::store::rules::{Rules, Symbol, symbols};
use super::store::split::split;
use crate::Error;
use crate::arena::{Agent, Id, Var, Vocabulary};
use crate::workspace::Workspace;

/// What one theory says, in the names that are compared, and another does not.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Changes {
    /// Axioms and inclusions that follow from the first theory and not from the second. This is
    /// empty if nothing was found. In K they are all such axioms of the first theory's view, with
    /// its helpers unfolded until the difference shows.
    pub theory: Theory,
    /// Whether all that differs is listed. It may not be if a limit was reached, or a role was
    /// removed with a loss.
    pub complete: bool,
    /// How a model of the first theory's view may have to change, to become a model of that theory.
    #[serde(default, skip_serializing_if = "Reshaping::is_empty")]
    #[doc(hidden)]
    pub reshaping: Reshaping,
    /// Whether the first theory's view had helpers, so that it says more than the axioms which are
    /// listed.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    #[doc(hidden)]
    pub has_helpers: bool,
}

impl Changes {
    /// Whether no axiom and no inclusion is listed.
    pub fn is_empty(&self) -> bool {
        self.theory == Theory::default()
    }
}

/// The consequences of `theory` in the `kept` names that `other` lacks.
pub fn beyond(
    space: &Workspace,
    theory: &Theory,
    other: &Theory,
    kept: &[Name],
) -> Result<Changes, Error> {
    let mut vocabulary = Vocabulary::default();
    let own = Loaded::new(space, &mut vocabulary, theory)?;
    let others = Loaded::new(space, &mut vocabulary, other)?;
    let others = others.rules(space, &others.roles(space, &vocabulary)?);
    let rules = own.rules(space, &own.roles(space, &vocabulary)?);
    let (kept, names) = (FxHashSet::from_iter(kept), theory.names());
    let going = names.iter().filter(|name| !kept.contains(name));
    let going = Vec::from_iter(going.flat_map(|name| symbols_of(&vocabulary, name)));

    let mut comparison = Comparison {
        tableau: Tableau::new(space, &others, Thoroughness::Final, u64::MAX),
        found: Vec::new(),
    };
    let mut lacking = lacking_inclusions(&names, &vocabulary, &rules, &others);
    // An empty role lies within every other. One that a limit leaves in doubt is no finding.
    let mut is_sure = true;
    lacking.retain(|&(sub, _)| {
        let is_empty = comparison.has(space.arena.boxed(sub, Id::FALSE));
        is_sure &= is_empty.is_ok();
        matches!(is_empty, Ok(false))
    });
    let named =
        |&(sub, sup): &(Agent, Agent)| vocabulary.agent_name(sub).zip(vocabulary.agent_name(sup));
    let mut inclusions = Vec::from_iter(lacking.iter().filter_map(named));
    inclusions.retain(|(sub, sup)| kept.contains(sub) && kept.contains(sup));

    // Nothing need be forgotten if the other theory has every rule as it stands.
    let mut complete =
        is_sure && lacking.is_empty() && comparison.has_all(&rules.all()).unwrap_or(false);
    let (mut reshaping, mut has_helpers) = Default::default();
    if !complete {
        let (roles, first_new) = (&rules.roles, vocabulary.next_var());
        let fresh = || Forgetter::new(space, own.rules(space, roles), first_new);
        let held = space.limits.hold(others.bytes() + rules.bytes());
        let forgetter = orders::remove(space, &fresh, &going, &|_| {});
        drop(held);
        let rest = forgetter.rules.all();
        // While a name is left, a helper's own rules may have it.
        let is_doubtful = |symbol: Symbol| {
            let is_helper =
                symbol.as_class().is_some_and(|class| forgetter.helpers.contains(&class));
            forgetter.agenda.is_pending(symbol) || is_helper && forgetter.agenda.left() > 0
        };
        let is_pending = |rule: Id| symbols(&space.arena, rule).any(is_doubtful);
        let rest = Vec::from_iter(rest.into_iter().filter(|&rule| !is_pending(rule)));
        let compared =
            comparison.compare(space, &forgetter.rules, &forgetter.helpers, &rest, &others);
        complete = is_sure
            && compared.is_ok()
            && forgetter.agenda.left() == 0
            && forgetter.weakened.is_empty();
        (reshaping, has_helpers) =
            (forgetter.reshaped.named(&vocabulary), !forgetter.helpers.is_empty());
    }
    let axioms = present::axioms(&space.arena, &comparison.found, &vocabulary);
    let mut theory = Theory::new(axioms);
    theory.inclusions = inclusions;
    Ok(Changes { theory, complete, reshaping, has_helpers })
}

/// The inclusions between the roles among `names` that only the `own` rules have.
fn lacking_inclusions(
    names: &[Name],
    vocabulary: &Vocabulary,
    own: &Rules,
    others: &Rules,
) -> Vec<(Agent, Agent)> {
    let mut lacking = Vec::new();
    for sub in names.iter().filter_map(|name| vocabulary.find(name).1) {
        let sups = own.roles.above(sub).filter(|&sup| !others.roles.includes(sup, sub));
        lacking.extend(sups.map(|sup| (sub, sup)));
    }
    lacking
}

struct Comparison<'a> {
    /// A tableau for the other theory's rules.
    tableau: Tableau<'a>,
    found: Vec<Id>,
}

impl Comparison<'_> {
    fn has(&mut self, rule: Id) -> Result<bool, GaveUp> {
        Ok(self.tableau.has_rule(rule) || self.tableau.clash(&[rule.flipped()])?.is_some())
    }

    fn has_all(&mut self, rules: &[Id]) -> Result<bool, GaveUp> {
        for &rule in rules {
            if !self.has(rule)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Notes each rule of the `view` that the other theory lacks.
    fn compare(
        &mut self,
        space: &Workspace,
        own: &Rules,
        helpers: &[Var],
        view: &[Id],
        others: &Rules,
    ) -> Result<(), GaveUp> {
        let arena = &space.arena;
        let mut unfolding = Unfolding::new(own, helpers);
        let (mut open, plain): (Vec<Id>, Vec<Id>) = view
            .iter()
            .partition(|&&rule| unfolding.apply(rule) != rule || unfolding.defines(rule));
        open.retain(|&rule| !unfolding.defines(rule));
        for rule in plain {
            if !self.has(rule)? {
                self.found.push(rule);
            }
        }
        if open.is_empty() {
            return Ok(());
        }
        // A helper is false just where a finite unfolding is. So the other theory lacks a rule if it
        // has a model where the rule fails, and where the helpers' failures do not go on for ever.
        let mut denying = Rules::new(arena, others.roles.clone());
        others.all().into_iter().for_each(|rule| denying.insert(rule));
        let failure = |formula: Id| {
            let flip = |part: Id| {
                helpers.contains(&arena.as_var(part.unsigned())?).then(|| part.flipped())
            };
            arena.rewrite(formula.flipped(), flip)
        };
        let mut failures = Vec::from_iter(open.iter().map(|&rule| failure(rule)));
        for &helper in helpers {
            failures.push(failure(body(own, helper)));
            denying.insert(arena.implies(arena.var(helper), failures[failures.len() - 1]));
        }
        let has_helper = |part: &Id| {
            symbols(arena, *part)
                .any(|symbol| matches!(symbol, Symbol::Class(class) if helpers.contains(&class)))
        };
        let finite = arena.parts(&failures, |_| true).into_iter().filter(has_helper).collect();
        let mut tableau = Tableau::new(space, &denying, Thoroughness::Final, u64::MAX);
        let mut lacking = Vec::new();
        for rule in open {
            lacking.extend(tableau.satisfies_finitely(failure(rule), &finite)?.then_some(rule));
        }
        while !lacking.is_empty() {
            for rule in std::mem::take(&mut lacking) {
                let before = self.found.len();
                for piece in split(arena, unfolding.apply(rule)) {
                    if !self.has(piece)? {
                        self.found.push(piece);
                    }
                }
                lacking.extend((self.found.len() == before).then_some(rule));
            }
            space.check_limits().map_err(|_| GaveUp)?;
            unfolding.deepen();
        }
        Ok(())
    }
}
