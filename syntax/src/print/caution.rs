//! Which names need quotes, and whether constants need words, to be read back without a doubt.

use std::cell::OnceCell;

use crate::parse::is_reserved;
use crate::vocabulary::{Style, Vocabulary, letters_like_constants};
use crate::{Formula, Kind, Name};

/// Decides how names and constants must be written. It looks at the formulas only once something is
/// printed that could be doubted.
pub(super) struct Caution<'a> {
    /// All the formulas that will be read back together.
    formulas: &'a [Formula],
    /// The variables and the agents of those formulas.
    names: OnceCell<[Vocabulary; 2]>,
    spells_constants: OnceCell<bool>,
}

impl<'a> Caution<'a> {
    pub fn new(formulas: &'a [Formula]) -> Self {
        Self { formulas, names: OnceCell::new(), spells_constants: OnceCell::new() }
    }

    pub fn spells_constants(&self) -> bool {
        *self.spells_constants.get_or_init(|| letters_like_constants(self.formulas) != [None, None])
    }

    pub fn quotes_variable(&self, name: &Name) -> bool {
        self.quotes(name, |[variables, _]| {
            variables.suspicion(name).is_some() || variables.is_in_disguise(name)
        })
    }

    pub fn quotes_agent(&self, name: &Name) -> bool {
        self.quotes(name, |[_, agents]| agents.is_in_disguise(name))
    }

    fn quotes(&self, name: &Name, is_doubted: impl FnOnce(&[Vocabulary; 2]) -> bool) -> bool {
        is_reserved(name.as_str())
            || !Vocabulary::is_beyond_doubt(name)
                && (!name.is_plain() || is_doubted(self.names.get_or_init(|| self.collect())))
    }

    fn collect(&self) -> [Vocabulary; 2] {
        let [mut variables, mut agents] = <[Vocabulary; 2]>::default();
        for formula in self.formulas {
            formula.fold(|part, _| match part.kind() {
                Kind::Var(name) | Kind::Quantified(_, name, _) => {
                    _ = variables.add(name, Style::Bare)
                }
                Kind::Modal(_, Some(name), _) => _ = agents.add(name, Style::Bare),
                _ => {}
            });
        }
        [variables, agents]
    }
}
