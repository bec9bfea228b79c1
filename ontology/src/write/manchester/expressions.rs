//! Class expressions, data ranges, annotations and the atoms of rules in the Manchester syntax.

use crate::model::{Iri, MAX_NESTING};
use crate::tree::{Shape, Tree};
use crate::write::output::{Naming, Output, Written, too_deep};

pub struct Writer<'a, 'm> {
    pub name: Naming<'a>,
    pub out: &'a mut Output<'m>,
}

/// The constructor of `tree` and its arguments; or for a name or a value, nothing.
pub fn parts<'t>(tree: &'t Tree) -> (&'t str, &'t [Tree<'t>]) {
    match &tree.shape {
        Shape::Call(name, parts) => (name, parts),
        _ => ("", &[]),
    }
}

/// The annotations that the arguments `all` start with, and the others.
pub fn notes_and_rest<'t>(all: &'t [Tree<'t>]) -> (&'t [Tree<'t>], &'t [Tree<'t>]) {
    all.split_at(all.iter().take_while(|part| parts(part).0 == "Annotation").count())
}

fn facet(iri: &Iri) -> &str {
    match crate::iris::last_part(iri) {
        "minInclusive" => ">=",
        "minExclusive" => ">",
        "maxInclusive" => "<=",
        "maxExclusive" => "<",
        other => other,
    }
}

impl Writer<'_, '_> {
    /// Writes the `members` with a `separator` between them.
    pub fn list(&mut self, members: &[Tree], separator: &str, depth: usize) -> Written {
        let is_bare = separator.starts_with(',');
        for (index, member) in members.iter().enumerate() {
            self.out.put([if index > 0 { separator } else { "" }])?;
            if is_bare { self.tree(member, depth) } else { self.operand(member, depth) }?;
        }
        Ok(())
    }

    /// Writes the annotations that go before something, if there are any.
    pub fn notes(&mut self, notes: &[Tree], depth: usize) -> Written {
        if notes.is_empty() {
            return Ok(());
        }
        self.out.put(["Annotations: "])?;
        self.list(notes, ", ", depth)?;
        self.out.put([" "])
    }

    /// Writes `tree`, in brackets unless it is one piece.
    fn operand(&mut self, tree: &Tree, depth: usize) -> Written {
        match parts(tree).0 {
            "" | "ObjectOneOf" | "DataOneOf" | "ObjectInverseOf" | "DatatypeRestriction" => {
                self.tree(tree, depth)
            }
            _ => self.within(["(", ")"], std::slice::from_ref(tree), depth),
        }
    }

    fn within(&mut self, [open, close]: [&str; 2], members: &[Tree], depth: usize) -> Written {
        self.out.put([open])?;
        self.list(members, ", ", depth)?;
        self.out.put([close])
    }

    pub fn tree(&mut self, tree: &Tree, depth: usize) -> Written {
        match &tree.shape {
            // Reading takes two levels for an operand in brackets.
            Shape::Call(..) if 2 * depth + 4 >= MAX_NESTING => Err(too_deep()),
            Shape::Call(name, parts) => self.call(name, parts, depth + 1),
            Shape::Entity(_, iri) => (self.name)(iri, self.out),
            // OWLAPI takes a prefixed name only for an entity.
            Shape::Iri(iri) => self.out.put(["<", iri, ">"]),
            Shape::Anonymous(individual) => self.out.put(["_:", individual]),
            Shape::Number(number) => self.out.put([&number.to_string()]),
            Shape::Literal(literal) => self.out.put_literal(literal, self.name),
        }
    }

    fn call(&mut self, name: &str, all: &[Tree], depth: usize) -> Written {
        let constructor = name.trim_start_matches("Object").trim_start_matches("Data");
        let (property, keyword, rest) = match (constructor, all) {
            ("IntersectionOf", _) => return self.list(all, " and ", depth),
            ("UnionOf", _) => return self.list(all, " or ", depth),
            ("PropertyChain", _) => return self.list(all, " o ", depth),
            ("OneOf", _) => return self.within(["{", "}"], all, depth),
            ("InverseOf", _) => return self.within(["inverse (", ")"], all, depth),
            ("ComplementOf", [body]) => {
                return self.out.put(["not "]).and_then(|()| self.operand(body, depth));
            }
            ("typeRestriction", [base, facets @ ..]) => {
                return self
                    .tree(base, depth)
                    .and_then(|()| self.within(["[", "]"], facets, depth));
            }
            ("FacetRestriction", [Tree { shape: Shape::Iri(iri), .. }, value]) => {
                return self.out.put([facet(iri), " "]).and_then(|()| self.tree(value, depth));
            }
            ("Annotation", _) => {
                let (notes, rest) = notes_and_rest(all);
                return self.notes(notes, depth).and_then(|()| self.list(rest, " ", depth));
            }
            ("Variable", _) => return self.within(["?", ""], all, depth),
            ("SameIndividualAtom", _) => return self.within(["SameAs(", ")"], all, depth),
            ("DifferentIndividualsAtom", _) => {
                return self.within(["DifferentFrom(", ")"], all, depth);
            }
            (_, [predicate, arguments @ ..]) if name.ends_with("Atom") => {
                self.operand(predicate, depth)?;
                return self.within(["(", ")"], arguments, depth);
            }
            ("SomeValuesFrom", [property, rest @ ..]) => (property, " some".into(), rest),
            ("AllValuesFrom", [property, rest @ ..]) => (property, " only".into(), rest),
            ("HasValue", [property, rest @ ..]) => (property, " value".into(), rest),
            ("HasSelf", [property, rest @ ..]) => (property, " Self".into(), rest),
            (_, [Tree { shape: Shape::Number(count), .. }, property, rest @ ..]) => {
                let keyword = match constructor {
                    "MinCardinality" => "min",
                    "MaxCardinality" => "max",
                    _ => "exactly",
                };
                // Without a filler, OWLAPI may take the next word for one.
                let anything =
                    if name.starts_with("Data") { " rdfs:Literal" } else { " owl:Thing" };
                (
                    property,
                    format!(" {keyword} {count}{}", if rest.is_empty() { anything } else { "" }),
                    rest,
                )
            }
            _ => return self.out.put([name]).and_then(|()| self.within(["(", ")"], all, depth)),
        };
        self.tree(property, depth)?;
        self.out.put([&keyword, if rest.is_empty() { "" } else { " " }])?;
        self.list(rest, " ", depth)
    }
}
