//! An ontology's logical axioms in the terms of description logic, and their modules.

use rustc_hash::FxHashSet;
use uniterp_ontology::{Describer, Names, Ontology, Statement};
use uniterp_syntax::Name;
use uniterp_syntax::description::{Axiom, Described, Terms};

use crate::Error;
use crate::settings::Tools;

pub struct Description<'a> {
    pub terms: Terms,
    pub statements: Vec<Statement<'a>>,
}

impl<'a> Description<'a> {
    pub fn new(tools: &Tools, ontology: &'a Ontology, names: &Names) -> Result<Self, Error> {
        let mut describer = Describer::new(names, &tools.file_limits());
        let statements = describer.whole(ontology)?;
        Ok(Self { terms: describer.finish()?, statements })
    }

    pub fn whole(&self) -> Described<'_> {
        described(&self.terms, &self.statements)
    }

    /// The [`module`] of all the statements.
    pub fn module(
        &self,
        tools: &Tools,
        is_kept: &dyn Fn(&Name) -> bool,
    ) -> Result<Vec<&Statement<'a>>, Error> {
        module(tools, &self.terms, &self.statements, is_kept)
    }
}

/// The axioms of the `statements`, for reasoning in EL.
pub fn described<'s, 'a: 's>(
    terms: &'s Terms,
    statements: impl IntoIterator<Item = &'s Statement<'a>>,
) -> Described<'s> {
    let each = |it: &'s Statement| it.axioms.iter().map(|axiom| (axiom, it.profile));
    Described { terms, axioms: statements.into_iter().flat_map(each).collect() }
}

/// The axioms of each of the `statements`, as the checker takes them.
pub fn axioms_of_each<'s>(statements: &'s [Statement]) -> Vec<&'s [Axiom]> {
    statements.iter().map(|statement| &statement.axioms[..]).collect()
}

/// The classes and object properties in the `statements`.
pub fn names_in<'t>(terms: &'t Terms, statements: &[&Statement]) -> FxHashSet<&'t Name> {
    let axioms = statements.iter().flat_map(|statement| &statement.axioms);
    let symbols = FxHashSet::from_iter(axioms.flat_map(|axiom| terms.symbols(axiom)));
    terms.named_symbols().filter(|(_, it)| symbols.contains(it)).map(|(name, _)| name).collect()
}

/// The positions of the `statements` in their ontology.
pub fn positions(statements: &[&Statement]) -> Vec<usize> {
    statements.iter().map(|statement| statement.position).collect()
}

/// The `statements` that can bear on the names that `is_kept`: their locality module.
pub fn module<'s, 'a>(
    tools: &Tools,
    terms: &Terms,
    statements: &'s [Statement<'a>],
    is_kept: &dyn Fn(&Name) -> bool,
) -> Result<Vec<&'s Statement<'a>>, Error> {
    let signature = Vec::from_iter(
        terms.named_symbols().filter(|(name, _)| is_kept(name)).map(|(_, symbol)| symbol),
    );
    Ok(tools
        .checker
        .module(terms, axioms_of_each(statements), &signature)?
        .into_iter()
        .map(|position| &statements[position])
        .collect())
}
