//! The structure that the functional syntax and OWL/XML share: constructors applied to arguments.
//! Both are read into it and written from it, one axiom at a time.

use std::borrow::Cow;

use crate::model::{Anonymous, Iri, Literal, Sort};

#[derive(Clone)]
pub struct Tree<'a> {
    /// The byte at which this tree starts, in the text that it was read from.
    pub at: usize,
    pub shape: Shape<'a>,
}

#[derive(Clone)]
pub enum Shape<'a> {
    /// A constructor such as `SubClassOf`. The bracketed lists of a `HasKey` have an empty name.
    Call(Cow<'a, str>, Vec<Tree<'a>>),
    /// An IRI whose sort is stated, as it always is in OWL/XML.
    Entity(Sort, Iri),
    Iri(Iri),
    Anonymous(Anonymous),
    Literal(Literal),
    Number(u32),
}

impl<'a> Shape<'a> {
    pub fn at(self, at: usize) -> Tree<'a> {
        Tree { at, shape: self }
    }

    /// The constructor `name` with its `arguments`.
    pub fn call(name: &'a str, arguments: impl IntoIterator<Item = Tree<'a>>) -> Self {
        Shape::Call(name.into(), arguments.into_iter().collect())
    }
}
