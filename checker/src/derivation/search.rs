//! The paper's terminating backward proof search.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use uniterp_syntax::{Formula, Logic, SHARE_ABOVE, Sequent};

use super::inference::unabbreviated;
use super::kernel::premises;
use super::{Derivation, Inference, Rule};
use crate::Error;
use crate::limits::{Limits, deeper};

/// The rules whose conclusion is derivable only if their premises are; the cheapest first.
const INVERTIBLE: [Rule; 11] = [
    Rule::BotL,
    Rule::IdP,
    Rule::IdB,
    Rule::ImpR,
    Rule::AndL,
    Rule::AtomImpL,
    Rule::AndImpL,
    Rule::OrImpL,
    Rule::AndR,
    Rule::OrL,
    Rule::ImpL,
];

/// The rules that are tried in turn on a critical sequent.
const CHOICES: [Rule; 7] =
    [Rule::KR, Rule::GLR, Rule::OrR1, Rule::OrR2, Rule::BoxR, Rule::ImpImpL, Rule::BoxImpL];

pub fn search(
    logic: Logic,
    formula: &Formula,
    limits: &Limits,
) -> Result<Option<Derivation>, Error> {
    let mut search = ProofSearch {
        logic,
        limits,
        inferences: Vec::new(),
        known: FxHashMap::default(),
        bytes: 0,
    };
    let goal = Sequent { left: Vec::new(), right: vec![unabbreviated(logic, formula)] };
    let Some(root) = search.derive(goal)? else { return Ok(None) };
    let inferences = used_by(root, search.inferences);
    // Inferences share their formulas here, but not once they are written out.
    let formulas = inferences
        .iter()
        .flat_map(|inference| inference.sequent.left.iter().chain(&inference.sequent.right));
    limits.check(formulas.fold(0_usize, |bytes, formula| {
        bytes.saturating_add(8 * formula.places().min(SHARE_ABOVE) as usize)
    }))?;
    let derivation = Derivation::new(logic, formula.clone(), inferences);
    derivation.map(Some).map_err(|error| Error::Unconfirmed(error.to_string()))
}

struct ProofSearch<'a> {
    logic: Logic,
    limits: &'a Limits,
    inferences: Vec<Inference>,
    known: FxHashMap<Sequent, Option<usize>>,
    bytes: usize,
}

impl ProofSearch<'_> {
    fn derive(&mut self, sequent: Sequent) -> Result<Option<usize>, Error> {
        let mut key = sequent.clone();
        key.left.sort_by_key(|formula| FxBuildHasher.hash_one(formula));
        key.right.sort_by_key(|formula| FxBuildHasher.hash_one(formula));
        if let Some(&known) = self.known.get(&key) {
            return Ok(known);
        }
        self.bytes += 800 + 32 * (key.left.len() + key.right.len());
        self.limits.check(self.bytes)?;
        let result = deeper(|| self.try_rules(&sequent))?;
        self.known.insert(key, result);
        Ok(result)
    }

    fn try_rules(&mut self, sequent: &Sequent) -> Result<Option<usize>, Error> {
        let logic = self.logic;
        let instances = |rules: &'static [Rule]| {
            rules.iter().flat_map(move |&rule| {
                let formulas = sequent.left.iter().chain(&sequent.right);
                formulas.filter_map(move |principal| {
                    Some((rule, principal, premises(logic, rule, sequent, principal)?))
                })
            })
        };
        let invertible = instances(&INVERTIBLE).next();
        let choices = invertible.is_none().then(|| instances(&CHOICES));
        'rules: for (rule, principal, goals) in
            invertible.into_iter().chain(choices.into_iter().flatten())
        {
            let mut premises = Vec::new();
            for goal in goals {
                match self.derive(goal)? {
                    Some(premise) => premises.push(premise),
                    None if premises.is_empty() => continue 'rules,
                    // Every rule is invertible in its second premise.
                    None => return Ok(None),
                }
            }
            self.inferences.push(Inference {
                rule,
                sequent: sequent.clone(),
                principal: principal.clone(),
                premises,
            });
            return Ok(Some(self.inferences.len() - 1));
        }
        Ok(None)
    }
}

/// The inferences that `root` rests on, renumbered.
fn used_by(root: usize, inferences: Vec<Inference>) -> Vec<Inference> {
    let mut used = vec![false; inferences.len()];
    used[root] = true;
    for index in (0..=root).rev() {
        if used[index] {
            inferences[index].premises.iter().for_each(|&premise| used[premise] = true);
        }
    }
    let mut numbers = vec![0; inferences.len()];
    let mut kept = Vec::new();
    for (index, mut inference) in
        inferences.into_iter().enumerate().filter(|(index, _)| used[*index])
    {
        inference.premises.iter_mut().for_each(|premise| *premise = numbers[*premise]);
        numbers[index] = kept.len();
        kept.push(inference);
    }
    kept
}
