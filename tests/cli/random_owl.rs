//! Random axioms of every kind, in the functional syntax.

use fastrand::Rng;

/// The terms that axioms are made of. No IRI is of two sorts.
pub struct Vocabulary {
    pub classes: Vec<String>,
    /// The object properties that may be counted, and so are never transitive.
    pub simple: Vec<String>,
    pub complex: Vec<String>,
    pub data: Vec<String>,
    pub individuals: Vec<String>,
    pub literals: Vec<String>,
}

/// Draws axioms of OWL 2 DL.
pub struct Drawer<'a> {
    pub random: Rng,
    pub terms: &'a Vocabulary,
    /// Out of ten constructors of classes, how many are outside ALC.
    pub outside: usize,
}

impl Drawer<'_> {
    pub fn one_of<T: AsRef<str>>(&mut self, options: &[T]) -> String {
        options[self.random.usize(..options.len())].as_ref().to_owned()
    }

    /// Two or three different things that `draw` gives.
    fn several(&mut self, draw: impl Fn(&mut Self) -> String) -> String {
        let (mut all, count) = (Vec::new(), self.random.usize(2..4));
        for _ in 0..50 {
            let next = draw(self);
            if all.len() < count && !all.contains(&next) {
                all.push(next);
            }
        }
        all.join(" ")
    }

    pub fn named(&mut self) -> String {
        self.one_of(&self.terms.classes)
    }

    pub fn property(&mut self) -> String {
        let terms = self.terms;
        let is_simple = self.random.bool();
        self.one_of(if is_simple { &terms.simple } else { &terms.complex })
    }

    fn directed(&mut self, property: String) -> String {
        if self.random.usize(..20) < self.outside {
            format!("ObjectInverseOf({property})")
        } else {
            property
        }
    }

    fn role(&mut self) -> String {
        let property = self.property();
        self.directed(property)
    }

    fn simple(&mut self) -> String {
        let property = self.one_of(&self.terms.simple);
        self.directed(property)
    }

    fn data(&mut self) -> String {
        self.one_of(&self.terms.data)
    }

    pub fn individual(&mut self) -> String {
        self.one_of(&self.terms.individuals)
    }

    pub fn literal(&mut self) -> String {
        self.one_of(&self.terms.literals)
    }

    fn range(&mut self, depth: usize) -> String {
        match self.random.usize(..if depth == 0 { 4 } else { 7 }) {
            0 | 1 => self.one_of(&[
                "xsd:integer",
                "xsd:string",
                "xsd:boolean",
                "xsd:decimal",
                "xsd:nonNegativeInteger",
            ]),
            2 => format!("DataOneOf({})", self.several(Self::literal)),
            3 => {
                let facet =
                    self.one_of(&["minInclusive", "maxInclusive", "minExclusive", "maxExclusive"]);
                format!(
                    "DatatypeRestriction(xsd:integer xsd:{facet} \"{}\"^^xsd:integer)",
                    self.random.usize(..4)
                )
            }
            4 => format!("DataComplementOf({})", self.range(depth - 1)),
            5 => format!("DataUnionOf({})", self.several(|it| it.range(depth - 1))),
            _ => format!("DataIntersectionOf({})", self.several(|it| it.range(depth - 1))),
        }
    }

    pub fn class(&mut self, depth: usize) -> String {
        if depth == 0 || self.random.usize(..3) == 0 {
            return self.named();
        }
        let part = |it: &mut Self| it.class(depth - 1);
        if self.random.usize(..10) >= self.outside {
            return match self.random.usize(..7) {
                0 | 1 => format!("ObjectIntersectionOf({})", self.several(part)),
                2 => format!("ObjectUnionOf({})", self.several(part)),
                3 => format!("ObjectComplementOf({})", part(self)),
                4 | 5 => format!("ObjectSomeValuesFrom({} {})", self.role(), part(self)),
                _ => format!("ObjectAllValuesFrom({} {})", self.role(), part(self)),
            };
        }
        let (bound, n) = (self.one_of(&["Min", "Max", "Exact"]), self.random.usize(..3));
        match self.random.usize(..10) {
            0 => format!("ObjectOneOf({})", self.several(Self::individual)),
            1 => format!("ObjectHasValue({} {})", self.role(), self.individual()),
            2 => format!("ObjectHasSelf({})", self.simple()),
            3 => format!("Object{bound}Cardinality({n} {})", self.simple()),
            4 | 5 => format!("Object{bound}Cardinality({n} {} {})", self.simple(), part(self)),
            6 => format!("DataSomeValuesFrom({} {})", self.data(), self.range(1)),
            7 => format!("DataAllValuesFrom({} {})", self.data(), self.range(1)),
            8 => format!("DataHasValue({} {})", self.data(), self.literal()),
            _ => format!("Data{bound}Cardinality({n} {} {})", self.data(), self.range(0)),
        }
    }

    /// An axiom about classes, as its keyword and its arguments.
    pub fn class_axiom(&mut self) -> (String, String) {
        let (name, parts) = match self.random.usize(..12) {
            0..6 => ("SubClassOf", format!("{} {}", self.named(), self.class(2))),
            6 => ("SubClassOf", format!("{} {}", self.class(2), self.class(1))),
            7 | 8 => (
                "EquivalentClasses",
                format!(
                    "{} ObjectIntersectionOf({})",
                    self.named(),
                    self.several(|it| it.class(1))
                ),
            ),
            9 => ("DisjointClasses", self.several(|it| it.class(1))),
            10 => ("ObjectPropertyDomain", format!("{} {}", self.role(), self.class(1))),
            _ => ("ObjectPropertyRange", format!("{} {}", self.role(), self.class(1))),
        };
        (name.into(), parts)
    }

    /// Any other logical axiom, as its keyword and its arguments.
    pub fn other_axiom(&mut self) -> (String, String) {
        let complex = self.one_of(&self.terms.complex);
        let (name, parts) = match self.random.usize(..27) {
            0 => ("EquivalentClasses", self.several(|it| it.class(1))),
            1 => ("DisjointUnion", format!("{} {}", self.named(), self.several(|it| it.class(1)))),
            2 | 3 => ("SubObjectPropertyOf", format!("{} {}", self.simple(), self.role())),
            4 => (
                "SubObjectPropertyOf",
                format!("ObjectPropertyChain({} {}) {complex}", self.simple(), self.simple()),
            ),
            5 => (
                "SubObjectPropertyOf",
                format!("ObjectPropertyChain({complex} {}) {complex}", self.simple()),
            ),
            6 => ("EquivalentObjectProperties", self.several(Self::simple)),
            7 => ("DisjointObjectProperties", self.several(Self::simple)),
            8 => (
                "InverseObjectProperties",
                format!("{} {}", self.one_of(&self.terms.simple), self.one_of(&self.terms.simple)),
            ),
            9 | 10 => ("TransitiveObjectProperty", complex),
            11 | 12 => {
                let word =
                    self.one_of(&["Functional", "InverseFunctional", "Irreflexive", "Asymmetric"]);
                return (format!("{word}ObjectProperty"), self.simple());
            }
            13 => {
                return (
                    self.one_of(&["SymmetricObjectProperty", "ReflexiveObjectProperty"]),
                    self.role(),
                );
            }
            14 => ("SubDataPropertyOf", format!("{} {}", self.data(), self.data())),
            15 => {
                return (
                    self.one_of(&["EquivalentDataProperties", "DisjointDataProperties"]),
                    self.several(Self::data),
                );
            }
            16 => ("DataPropertyDomain", format!("{} {}", self.data(), self.class(1))),
            17 => ("DataPropertyRange", format!("{} {}", self.data(), self.range(1))),
            18 => ("FunctionalDataProperty", self.data()),
            19 => ("HasKey", format!("{} ({}) ({})", self.named(), self.simple(), self.data())),
            20 => {
                return (
                    self.one_of(&["SameIndividual", "DifferentIndividuals"]),
                    self.several(Self::individual),
                );
            }
            21 | 22 => ("ClassAssertion", format!("{} {}", self.class(1), self.individual())),
            23 | 24 => {
                let name = self.one_of(&["", "", "Negative"]) + "ObjectPropertyAssertion";
                return (
                    name,
                    format!("{} {} {}", self.simple(), self.individual(), self.individual()),
                );
            }
            25 => {
                let name = self.one_of(&["", "", "Negative"]) + "DataPropertyAssertion";
                return (name, format!("{} {} {}", self.data(), self.individual(), self.literal()));
            }
            _ => {
                let [x, y] = ["Variable(<urn:swrl:var#x>)", "Variable(<urn:swrl:var#y>)"];
                let body = format!(
                    "ClassAtom({} {x}) ObjectPropertyAtom({} {x} {y})",
                    self.named(),
                    self.one_of(&self.terms.simple)
                );
                ("DLSafeRule", format!("Body({body}) Head(ClassAtom({} {y}))", self.named()))
            }
        };
        (name.into(), parts)
    }

    /// A logical axiom. Of ten, `outside` are not drawn from those about classes.
    pub fn axiom(&mut self) -> (String, String) {
        if self.random.usize(..10) < self.outside { self.other_axiom() } else { self.class_axiom() }
    }
}
