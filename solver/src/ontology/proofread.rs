//! Checks that a view's file says what the view does.

use rustc_hash::FxHashSet;
use uniterp_checker::{Evidence, Finding};
use uniterp_ontology::{Excerpt, Ontology, Syntax};
use uniterp_syntax::{Formula, Quantifier, Theory};

use crate::read::{Purpose, read};
use crate::settings::Tools;
use crate::{Checks, Dialect, Error, Input, Property, Role};

/// Checks how a view was written, and adds its findings to those about the view itself.
pub struct Proofreader<'a> {
    pub tools: &'a Tools,
    pub checks: &'a mut Checks,
}

impl Proofreader<'_> {
    /// Runs `check`. If a limit ends it, none of the three properties is known of the file.
    pub fn within_limits(
        mut self,
        check: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        match check(&mut self) {
            Err(error) if error.is_limit() => {
                self.checks.add_unknown(Property::Answer, error);
                Ok(())
            }
            ended => ended,
        }
    }

    /// Notes `evidence` against `property`, if there is any.
    pub fn note(&mut self, property: Property, evidence: Option<Evidence>) {
        evidence
            .into_iter()
            .for_each(|evidence| self.checks.add(property, Finding::Wrong(evidence)));
    }

    /// Checks that all that is `said` follows from the `view`, and that all that is `owed` follows
    /// from what is said.
    pub fn theories(&mut self, view: &Theory, said: &Theory, owed: &Theory) -> Result<(), Error> {
        for (property, theory, claims) in
            [(Property::Implication, view, said), (Property::Uniformity, said, owed)]
        {
            let stated = FxHashSet::from_iter(theory.axioms.iter().flat_map(Formula::conjuncts));
            let mut claims = claims.clone();
            claims.axioms = claims
                .axioms
                .iter()
                .flat_map(Formula::conjuncts)
                .filter(|it| !stated.contains(it))
                .collect();
            if !claims.axioms.is_empty() || claims.inclusions != theory.inclusions {
                let lacking = self.tools.checker.first_lacking(theory, &claims)?;
                self.note(property, lacking);
            }
        }
        Ok(())
    }

    /// Checks that the lines of `text` say what these `axioms` do.
    pub fn text(&mut self, axioms: &[Formula], text: &str) -> Result<(), Error> {
        let (input, purpose) =
            (Input::new(text, Dialect::Theory), Purpose::Scope(Quantifier::Exists));
        match read(&input, Role::Answer, purpose, &mut self.tools.parser.reading(), &|_| Ok(())) {
            Ok(said) => {
                let view = Theory::new(axioms.to_vec());
                self.theories(&view, &Theory::new(said.conjuncts()), &view)
            }
            Err(error) => self.refused(error),
        }
    }

    /// Checks that `text`, in this `syntax`, is read back as `ontology`. Gives the ontology that it
    /// is read as, unless the syntax is uniterp's own.
    pub fn ontology(
        &mut self,
        ontology: &Ontology,
        text: &str,
        syntax: Syntax,
    ) -> Result<Option<Ontology>, Error> {
        let limits = self.tools.file_limits();
        if syntax == Syntax::Text {
            let names = ontology.names();
            return self
                .text(&Excerpt::within(ontology, &names, &[], &limits)?.theory().axioms, text)
                .map(|()| None);
        }
        match Ontology::read_within(text.as_bytes(), &[], &limits) {
            Ok(back) => {
                self.note(
                    Property::Implication,
                    ontology.first_difference(&back).map(|axiom| Evidence::Misstated { axiom }),
                );
                Ok(Some(back.as_copy_of(ontology)))
            }
            Err(error) => self.refused(error.into()).map(|()| None),
        }
    }

    fn refused(&self, error: Error) -> Result<(), Error> {
        Err(if error.is_limit() {
            error
        } else {
            Error::internal(&format!("the view's file cannot be read back: {error}"))
        })
    }
}
