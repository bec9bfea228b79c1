//! Descriptions, data ranges, annotations and the atoms of rules in the Manchester syntax.

use rustc_hash::FxHashSet;

use super::headings;
use crate::Error;
use crate::model::{Iri, Literal, MAX_NESTING, Sort, XSD, iri, is_built_in_datatype, typed};
use crate::read::tokens::{Cursor, Token};
use crate::tree::{Shape, Tree};

pub type Read<'a> = Result<Tree<'a>, Error>;

const BUILT_INS: &str = "http://www.w3.org/2003/11/swrlb#";
/// The namespace of a rule's variables that are given by a bare word, as Protégé has it.
const VARIABLES: &str = "urn:swrl:var#";

pub struct Parser<'a> {
    pub cursor: Cursor<'a>,
    /// The entities that have a frame, here or in an import. This syntax tells an entity's sort by
    /// nothing else.
    pub declared: FxHashSet<(Sort, Iri)>,
    pub depth: usize,
}

/// Whether an expression describes individuals or values.
#[derive(Clone, Copy, PartialEq)]
pub enum About {
    Objects,
    Values,
}

impl About {
    /// The constructor whose name is `Object` or `Data`, by what it is about, and then `rest`.
    fn call<'a>(self, rest: &str, at: usize, parts: Vec<Tree<'a>>) -> Tree<'a> {
        let start = if self == About::Objects { "Object" } else { "Data" };
        Shape::Call([start, rest].concat().into(), parts).at(at)
    }
}

impl<'a> Parser<'a> {
    pub fn is(&self, sort: Sort, iri: &Iri) -> bool {
        self.declared.contains(&(sort, iri.clone()))
    }

    fn is_datatype(&self, iri: &Iri) -> bool {
        is_built_in_datatype(iri) || self.is(Sort::Datatype, iri) && !self.is(Sort::Class, iri)
    }

    /// Whether `property` leads to individuals or to values, if its frame says.
    pub fn declared_kind(&self, property: &Tree) -> Option<About> {
        let Shape::Iri(iri) = &property.shape else { return Some(About::Objects) };
        match (self.is(Sort::ObjectProperty, iri), self.is(Sort::DataProperty, iri)) {
            (true, false) => Some(About::Objects),
            (false, true) => Some(About::Values),
            _ => iri.ends_with("/owl#topDataProperty").then_some(About::Values),
        }
    }

    pub fn takes_sign(&mut self, sign: &str) -> Result<bool, Error> {
        self.cursor.takes(Token::Sign(sign))
    }

    fn expect_sign(&mut self, sign: &str) -> Result<(), Error> {
        self.cursor.expect(Token::Sign(sign), &format!("'{sign}'"))
    }

    fn is_at_word(&self, keyword: &str) -> bool {
        matches!(self.cursor.token, Token::Word(word) if word.eq_ignore_ascii_case(keyword))
    }

    pub fn takes_word(&mut self, keyword: &str) -> Result<bool, Error> {
        let is_there = self.is_at_word(keyword);
        if is_there { self.cursor.advance() } else { Ok(()) }.map(|()| is_there)
    }

    /// Takes `not` or `inverse`, unless that is the name of something that has a frame.
    pub fn takes_operator(&mut self, keyword: &str) -> Result<bool, Error> {
        let is_name = || {
            let iri = self.cursor.present_iri();
            iri.is_ok_and(|iri| Sort::ALL.iter().any(|&sort| self.is(sort, &iri)))
        };
        if self.is_at_word(keyword) && self.cursor.token != Token::Word(keyword) && is_name() {
            return Ok(false);
        }
        self.takes_word(keyword)
    }

    /// The keyword of a frame or a section, such as `Class:`, without its colon.
    pub fn heading(&self) -> Option<&'a str> {
        let Token::Word(word) = self.cursor.token else { return None };
        let (name, rest) = word.split_once(':')?;
        let is_glued = name.starts_with(char::is_uppercase) && !self.cursor.has_prefix(name);
        (!name.is_empty() && (rest.is_empty() || is_glued && headings::known(name).is_some()))
            .then_some(name)
    }

    pub fn takes_heading(&mut self, keyword: &str) -> Result<bool, Error> {
        let is_there = self.heading().is_some_and(|name| name.eq_ignore_ascii_case(keyword));
        if is_there {
            self.cursor.go_to(self.cursor.at + keyword.len() + 1)?;
        }
        Ok(is_there)
    }

    pub fn is_at_name(&self) -> bool {
        matches!(self.cursor.token, Token::Iri(_) | Token::Word(_)) && self.heading().is_none()
    }

    pub fn name(&mut self) -> Read<'a> {
        if !self.is_at_name() {
            return Err(self.cursor.found("a name"));
        }
        self.cursor.intake.meter.borrow(4 * size_of::<Tree>())?;
        let at = self.cursor.at;
        Ok(Shape::Iri(self.cursor.iri()?).at(at))
    }

    /// One or more of what `read` takes, with commas between them.
    pub fn list(&mut self, read: impl Fn(&mut Self) -> Read<'a>) -> Result<Vec<Tree<'a>>, Error> {
        let mut members = vec![read(self)?];
        while self.takes_sign(",")? {
            members.push(read(self)?);
        }
        Ok(members)
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        if self.depth >= MAX_NESTING {
            return Err(Error::too_deep(self.cursor.text, self.cursor.at));
        }
        self.cursor.intake.meter.borrow(4 * size_of::<Tree>())?;
        self.depth += 1;
        let part = read(self);
        self.depth -= 1;
        part
    }

    pub fn individual(&mut self) -> Read<'a> {
        let at = self.cursor.at;
        match self.cursor.token {
            Token::Word(word) if word.starts_with("_:") => {
                self.cursor.intake.meter.borrow(4 * size_of::<Tree>())?;
                Ok(Shape::Anonymous(self.cursor.anonymous()?).at(at))
            }
            _ => self.name(),
        }
    }

    /// A property, or the inverse of one.
    pub fn property(&mut self) -> Read<'a> {
        let at = self.cursor.at;
        if !self.takes_operator("inverse")? {
            return self.name();
        }
        let has_bracket = self.takes_sign("(")?;
        let property = self.nested(Self::property)?;
        if has_bracket {
            self.expect_sign(")")?;
        }
        Ok(Shape::call("ObjectInverseOf", [property]).at(at))
    }

    /// The number or truth value that the present word is.
    fn bare_literal(&self) -> Option<Literal> {
        let Token::Word(word) = self.cursor.token else { return None };
        let is_number = |text: &str| {
            text.trim_start_matches(['+', '-', '.']).starts_with(|c: char| c.is_ascii_digit())
                && text.parse::<f64>().is_ok()
        };
        let is_individual =
            || self.cursor.present_iri().is_ok_and(|iri| self.is(Sort::Individual, &iri));
        let literal = match word.strip_suffix(['f', 'F']) {
            _ if word == "true" || word == "false" => typed(word, "boolean"),
            Some(number) if is_number(number) => typed(number, "float"),
            _ if !is_number(word) => return None,
            _ if word.contains(['e', 'E']) => typed(word, "double"),
            _ if word.contains('.') => typed(word, "decimal"),
            _ => typed(word, "integer"),
        };
        (!is_individual()).then_some(literal)
    }

    pub fn is_at_literal(&self) -> bool {
        matches!(self.cursor.token, Token::Text(_)) || self.bare_literal().is_some()
    }

    pub fn literal(&mut self) -> Read<'a> {
        let at = self.cursor.at;
        self.cursor.intake.meter.borrow(4 * size_of::<Tree>())?;
        let literal = match self.bare_literal() {
            Some(literal) => self.cursor.advance().map(|()| literal)?,
            None => self.cursor.literal()?,
        };
        Ok(Shape::Literal(literal).at(at))
    }

    pub fn literal_or_individual(&mut self) -> Read<'a> {
        if self.is_at_literal() { self.literal() } else { self.individual() }
    }

    /// A class expression or a data range.
    pub fn description(&mut self, about: About) -> Read<'a> {
        self.joined(about, &["or"], "UnionOf", |parser| {
            parser.joined(about, &["and", "that"], "IntersectionOf", |it| it.primary(about))
        })
    }

    fn joined(
        &mut self,
        about: About,
        words: &[&str],
        constructor: &str,
        read: impl Fn(&mut Self) -> Read<'a>,
    ) -> Read<'a> {
        let (at, mut parts) = (self.cursor.at, vec![read(self)?]);
        while words.iter().any(|word| self.is_at_word(word)) {
            self.cursor.advance()?;
            parts.push(read(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { about.call(constructor, at, parts) })
    }

    fn primary(&mut self, about: About) -> Read<'a> {
        self.nested(|parser| {
            let at = parser.cursor.at;
            if parser.takes_operator("not")? {
                return Ok(about.call("ComplementOf", at, vec![parser.primary(about)?]));
            }
            if parser.takes_sign("(")? {
                let inner = parser.description(about)?;
                return parser.expect_sign(")").map(|()| inner);
            }
            if parser.takes_sign("{")? {
                let member = if about == About::Objects { Self::individual } else { Self::literal };
                let members = parser.list(member)?;
                return parser.expect_sign("}").map(|()| about.call("OneOf", at, members));
            }
            match about {
                About::Objects => parser.property().and_then(|first| parser.restriction(first)),
                About::Values => parser.name().and_then(|datatype| parser.facets(datatype)),
            }
        })
    }

    /// Reads the restriction on the property `first`. If no keyword such as `some` follows, `first`
    /// is a class.
    fn restriction(&mut self, first: Tree<'a>) -> Read<'a> {
        const KEYWORDS: [(&str, &str); 7] = [
            ("some", "SomeValuesFrom"),
            ("only", "AllValuesFrom"),
            ("value", "HasValue"),
            ("Self", "HasSelf"),
            ("min", "MinCardinality"),
            ("max", "MaxCardinality"),
            ("exactly", "ExactCardinality"),
        ];
        let Some(&(keyword, constructor)) = KEYWORDS.iter().find(|(word, _)| self.is_at_word(word))
        else {
            return Ok(first);
        };
        self.cursor.advance()?;
        let (at, declared) = (first.at, self.declared_kind(&first));
        if keyword == "Self" || keyword == "some" && self.takes_operator("Self")? {
            return Ok(About::Objects.call("HasSelf", at, vec![first]));
        }
        if keyword == "value" {
            let is_literal = declared != Some(About::Objects) && self.is_at_literal();
            let (about, value) = match is_literal {
                true => (About::Values, self.literal()?),
                false => (About::Objects, self.individual()?),
            };
            return Ok(about.call(constructor, at, vec![first, value]));
        }
        let mut parts = vec![first];
        if constructor.ends_with("Cardinality") {
            parts.insert(0, Shape::Number(self.cursor.number()?).at(at));
            let ends = ["and", "or", "that"].iter().any(|word| self.is_at_word(word));
            if ends || !self.is_at_name() && !matches!(self.cursor.token, Token::Sign("(" | "{")) {
                return Ok(declared.unwrap_or(About::Objects).call(constructor, at, parts));
            }
        }
        let about = declared.map_or_else(|| self.kind_ahead(), Ok)?;
        parts.push(self.primary(about)?);
        Ok(about.call(constructor, at, parts))
    }

    /// Whether the expression that starts here is a data range, to go by its first name or literal.
    pub fn kind_ahead(&mut self) -> Result<About, Error> {
        let start = self.cursor.at;
        while self.takes_sign("(")? || self.takes_operator("not")? {}
        let is_range = match self.takes_sign("{")? {
            true => self.is_at_literal(),
            false => self.cursor.present_iri().is_ok_and(|iri| self.is_datatype(&iri)),
        };
        self.cursor.go_to(start)?;
        Ok(if is_range { About::Values } else { About::Objects })
    }

    fn facets(&mut self, datatype: Tree<'a>) -> Read<'a> {
        if !self.takes_sign("[")? {
            return Ok(datatype);
        }
        let facets = self.list(|parser| parser.facet(&datatype))?;
        self.expect_sign("]")?;
        let at = datatype.at;
        Ok(Shape::call("DatatypeRestriction", [datatype].into_iter().chain(facets)).at(at))
    }

    fn facet(&mut self, datatype: &Tree) -> Read<'a> {
        let (at, is_bound) = (self.cursor.at, matches!(self.cursor.token, Token::Sign(_)));
        let facet = match self.cursor.token {
            Token::Sign(">=") => format!("{XSD}minInclusive"),
            Token::Sign(">") => format!("{XSD}minExclusive"),
            Token::Sign("<=") => format!("{XSD}maxInclusive"),
            Token::Sign("<") => format!("{XSD}maxExclusive"),
            Token::Word("langRange") => format!("{}langRange", crate::model::RDF),
            Token::Word(word) => format!("{XSD}{word}"),
            _ => return Err(self.cursor.found("a facet such as '>=' or 'length'")),
        };
        self.cursor.advance()?;
        let is_bare = self.bare_literal().is_some();
        let mut value = self.literal()?;
        // As in OWLAPI, the 5 of xsd:float[> 5] is a float.
        if let (Shape::Literal(Literal::Datatype { datatype_iri, .. }), Shape::Iri(base)) =
            (&mut value.shape, &datatype.shape)
            && is_bare
            && is_bound
            && base.starts_with(XSD)
        {
            *datatype_iri = base.clone();
        }
        Ok(Shape::call("FacetRestriction", [Shape::Iri(iri(&facet)).at(at), value]).at(at))
    }

    /// The annotations after any number of `Annotations:`.
    pub fn annotations(&mut self) -> Result<Vec<Tree<'a>>, Error> {
        let mut all = Vec::new();
        while self.takes_heading("Annotations")? {
            all.extend(self.nested(|parser| parser.list(Self::annotation))?);
        }
        Ok(all)
    }

    fn annotation(&mut self) -> Read<'a> {
        let (at, mut parts) = (self.cursor.at, self.annotations()?);
        parts.extend([self.name()?, self.literal_or_individual()?]);
        Ok(Shape::call("Annotation", parts).at(at))
    }

    /// An atom of a SWRL rule.
    pub fn atom(&mut self) -> Read<'a> {
        let at = self.cursor.at;
        for (word, name) in
            [("SameAs", "SameIndividualAtom"), ("DifferentFrom", "DifferentIndividualsAtom")]
        {
            if self.takes_word(word)? {
                return Ok(Shape::call(name, self.arguments()?).at(at));
            }
        }
        let about = self.kind_ahead()?;
        let (predicate, arguments) = (self.primary(about)?, self.arguments()?);
        let is_built_in = matches!(&predicate.shape, Shape::Iri(iri) if iri.starts_with(BUILT_INS));
        let gives_value = || match self.declared_kind(&predicate) {
            Some(about) => about == About::Values,
            None => matches!(arguments[1].shape, Shape::Literal(_)),
        };
        let name = match arguments.len() {
            _ if is_built_in => "BuiltInAtom",
            1 if about == About::Values => "DataRangeAtom",
            1 => "ClassAtom",
            2 if gives_value() => "DataPropertyAtom",
            2 => "ObjectPropertyAtom",
            _ => "BuiltInAtom",
        };
        Ok(Shape::call(name, [predicate].into_iter().chain(arguments)).at(at))
    }

    fn arguments(&mut self) -> Result<Vec<Tree<'a>>, Error> {
        self.expect_sign("(")?;
        let arguments = self.list(|parser| {
            let at = parser.cursor.at;
            if !parser.takes_sign("?")? {
                return parser.literal_or_individual();
            }
            let variable = match parser.cursor.token {
                Token::Word(word) if !word.contains(':') => {
                    let variable = parser.cursor.intake.iri(&format!("{VARIABLES}{word}"))?;
                    parser.cursor.advance().map(|()| Shape::Iri(variable).at(at))?
                }
                _ => parser.name()?,
            };
            Ok(Shape::call("Variable", [variable]).at(at))
        })?;
        self.expect_sign(")").map(|()| arguments)
    }
}
