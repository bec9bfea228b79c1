//! Two ontologies' theories with their transitivity and chains put into ALCH, so that the engine can
//! compare them.
//!
//! A model of the first theory's view gives one of that theory, which is then closed under the chains. The
//! kept names cannot see the new edges if each chain either has kept roles only, and so held already, or
//! makes edges of removed roles only.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_ontology::{Describer, Excerpt, Names, Statement};
use uniterp_syntax::description::{Axiom, Chain, Property, Role, Symbol, Terms};
use uniterp_syntax::{Formula, Name, Theory};

use super::exactness::reached;
use crate::Error;
use crate::settings::Tools;

pub struct WithChains {
    /// The theories of the two ontologies. They have further variables, which are not kept.
    pub theories: [Theory; 2],
    /// The positions, in the first ontology, of the chains through which nothing more can follow about
    /// the kept names.
    pub covered: FxHashSet<usize>,
}

/// The theories of a `pair` of excerpts with their chains. `None` if neither has any. A theory whose
/// chains ALCH cannot take stays as it is.
pub fn with_chains(
    tools: &Tools,
    names: &Names,
    pair: [&Excerpt; 2],
    kept: &FxHashSet<Name>,
) -> Result<Option<WithChains>, Error> {
    let mut describer = Describer::new(names, &tools.file_limits());
    let statements = [describer.statements(pair[0])?, describer.statements(pair[1])?];
    let terms = describer.finish()?;
    let chains = statements
        .each_ref()
        .map(|all| Vec::from_iter(all.iter().filter_map(|statement| chain(&terms, statement))));
    if chains.iter().all(Vec::is_empty) {
        return Ok(None);
    }
    let own = pair[0].theory();
    // A removed role may lead to worlds of other models, in which no chain need hold yet.
    let removes_roles = terms
        .named_symbols()
        .any(|(name, symbol)| matches!(symbol, Symbol::Property(_)) && !kept.contains(name));
    let is_wanted = |it: &Formula| removes_roles || !it.names().iter().all(|it| kept.contains(it));
    let first = tools.checker.without_chains(own, &chains[0], &is_wanted)?;
    let second = tools.checker.without_chains(pair[1].theory(), &chains[1], &|_| true)?;
    let is_covered = first.is_some() && are_unseen(&terms, &statements[0], own, &chains[0], kept);
    let covered = statements[0].iter().filter(|it| is_covered && chain(&terms, it).is_some());
    let covered = covered.map(|statement| statement.position).collect();
    let theories = [(first, pair[0]), (second, pair[1])]
        .map(|(theory, excerpt)| theory.unwrap_or_else(|| excerpt.theory().clone()));
    Ok(Some(WithChains { theories, covered }))
}

/// What `statement` says, if that is a chain of two or more properties.
fn chain(terms: &Terms, statement: &Statement) -> Option<Chain> {
    let [Axiom::Chain(links, whole)] = &statement.axioms[..] else { return None };
    let name = |role: &Role| match &terms.properties[role.property as usize] {
        Property::Object(name) if !role.is_inverse && links.len() > 1 => name.clone(),
        _ => None,
    };
    Some(Chain { links: links.iter().map(name).collect::<Option<_>>()?, whole: name(whole)? })
}

/// Whether neither the `kept` names nor another outside axiom among the `statements` can tell that a model
/// of `theory` has been closed under the `chains`.
fn are_unseen<'a>(
    terms: &Terms,
    statements: &[Statement],
    theory: &'a Theory,
    chains: &'a [Chain],
    kept: &FxHashSet<Name>,
) -> bool {
    let inclusions = || theory.inclusions.iter().map(|(sub, sup)| (sub, sup));
    let is_hidden = |Chain { links, whole }: &'a Chain| {
        links.iter().chain([whole]).all(|role| kept.contains(role))
            || reached([whole], inclusions()).iter().all(|role| !kept.contains(role))
    };
    let widened = reached(chains.iter().map(|chain| &chain.whole), inclusions());
    let names = FxHashMap::from_iter(terms.named_symbols().map(|(name, symbol)| (symbol, name)));
    let others = statements.iter().filter(|it| it.is_outside && chain(terms, it).is_none());
    let mut symbols = others.flat_map(|it| &it.axioms).flat_map(|axiom| terms.symbols(axiom));
    chains.iter().all(is_hidden)
        && symbols.all(|symbol| names.get(&symbol).is_none_or(|name| !widened.contains(name)))
}
