//! From an ontology to a file's text, and from a theory to an ontology.

use uniterp_syntax::{Formula, Kind, Name, Notation, Theory};

use crate::excerpt::Excerpt;
use crate::from_theory::Builder;
use crate::iris::escaped;
use crate::limits::Limits;
use crate::model::{Item, distinct, iri, missing_declarations, with_room};
use crate::names::Names;
use crate::to_theory::Translator;
use crate::write::Rendering;
use crate::{Error, Ontology, Syntax, write};

/// The namespace of a plain theory's names, and the role of its box without an agent.
const PLAIN: &str = "urn:uniterp:theory#";
const PLAIN_ROLE: &str = "urn:uniterp:role#sees";

impl Ontology {
    /// The ontology as a file's text. There is no limit on time or memory;
    /// [`write_within`](Self::write_within) has them.
    ///
    /// [`Syntax::Text`] has only the classes' axioms in the supported logic, under short names.
    /// The other logical axioms are there as comments, and the rest is left out.
    pub fn write(&self, syntax: Syntax) -> Result<String, Error> {
        self.write_within(syntax, &Limits::none())
    }

    /// Like [`write`](Self::write), but stops at the `limits`.
    pub fn write_within(&self, syntax: Syntax, limits: &Limits) -> Result<String, Error> {
        self.render(syntax, limits).map(|rendering| rendering.text)
    }

    /// Like [`write_within`](Self::write_within), but also tells what the syntax could not state.
    #[doc(hidden)]
    pub fn render(&self, syntax: Syntax, limits: &Limits) -> Result<Rendering, Error> {
        with_room(|| match syntax {
            Syntax::Text => {
                Ok(Rendering { text: self.as_text(limits)?, set_aside: 0, examples: Vec::new() })
            }
            _ => write::write(
                &self.items,
                &self.prefixes,
                self.layout(),
                syntax,
                &self.meter(limits),
            ),
        })
    }

    /// Whether its text in `syntax` may be read as another ontology. That can happen only in RDF and the
    /// Manchester syntax, and only outside OWL 2 DL: for one, a graph cannot tell the uses of a property of two sorts apart.
    #[doc(hidden)]
    pub fn may_be_misread(&self, syntax: Syntax) -> bool {
        matches!(syntax, Syntax::RdfXml | Syntax::Turtle | Syntax::NTriples | Syntax::Manchester)
            && with_room(|| write::may_be_misread(&self.items))
    }

    fn as_text(&self, limits: &Limits) -> Result<String, Error> {
        let (names, meter) = (self.names(), self.meter(limits));
        let excerpt = Excerpt::within(self, &names, &[], limits)?;
        let theory = excerpt.theory();
        let inclusions = theory.inclusions.iter();
        let mut lines = Vec::from_iter(
            inclusions.map(|(sub, sup)| format!("% SubObjectPropertyOf({sub} {sup})")),
        );
        for (_, item) in excerpt.others() {
            lines.push(format!(
                "% {}",
                write::line(&item.component.clone().into(), write::in_full, &meter)?
            ));
        }
        for axiom in &theory.axioms {
            let longest = axiom.names().iter().map(|name| name.as_str().len()).max().unwrap_or(0);
            meter.keep((axiom.places() as usize).saturating_mul(longest + 4))?;
        }
        lines.extend(Formula::all(theory.axioms.iter().cloned()).display(Notation::Ascii).lines());
        lines.extend(
            theory.names().iter().filter(|name| names.is_helper(name)).map(Theory::helper_mark),
        );
        Ok(lines.join("\n") + "\n")
    }

    /// A theory of K as an ontology, with its `helpers` marked as such.
    pub fn of_theory(theory: &Theory, helpers: &[Name]) -> Result<Self, Error> {
        Self::of_theory_within(theory, helpers, &Limits::none()).map(|(ontology, _)| ontology)
    }

    /// Like [`of_theory`](Self::of_theory), but stops at the `limits`. With the ontology goes the
    /// theory that it says, when it is translated back.
    #[doc(hidden)]
    pub fn of_theory_within(
        theory: &Theory,
        helpers: &[Name],
        limits: &Limits,
    ) -> Result<(Self, Theory), Error> {
        let own = theory.names().into_iter().filter(|name| !helpers.contains(name));
        let iri_of = |name: &Name| {
            iri(&escaped(&format!(
                "{PLAIN}{}",
                name.as_str().replace('%', "%25").replace('#', "%23")
            )))
        };
        // A box without an agent gets a name that is longer than any other.
        let longest = theory.names().iter().map(|name| name.as_str().len()).max().unwrap_or(0);
        let plain = Name::verbatim(&"_".repeat(longest + 1)).expect("it is not blank");
        let with_agents = |from: Option<&Name>, to: Option<&Name>, theory: &Theory| {
            let mut theory = theory.clone();
            for axiom in &mut theory.axioms {
                *axiom = axiom.fold(|part, operands: &[Formula]| match part.kind() {
                    Kind::Modal(modality, agent, _) if agent.as_ref() == from => {
                        operands[0].clone().modal(*modality, to.cloned())
                    }
                    _ => part.with_operands(operands),
                });
            }
            theory
        };
        let names = Names::given(
            own.map(|name| (iri_of(&name), name)).chain([(iri(PLAIN_ROLE), plain.clone())]),
        );
        let (named, meter) = (with_agents(None, Some(&plain), theory), limits.meter(0));
        with_room(|| {
            let mut builder = Builder::new(&names, Default::default(), &meter);
            let items = builder.items(helpers, &named.inclusions, &named.axioms)?;
            let mut translator = Translator::new(&names, &[], &meter).knowing(builder.into_parts());
            let said = with_agents(
                Some(&plain),
                None,
                &translator.all(items.iter().map(|item| &item.component))?,
            );
            let items: Vec<Item> = missing_declarations(&items).into_iter().chain(items).collect();
            Ok((
                Self::new(distinct(items), vec![(String::new(), PLAIN.into())], Syntax::Text),
                said,
            ))
        })
    }
}
