//! Checks of a view's *edges*: the axioms `A ⊑ B` and `A ⊑ ∃r.B` between kept names that follow in EL.

use rustc_hash::{FxHashMap, FxHashSet};
use uniterp_syntax::description::{Axiom, Concept, Described, Node, Profile, Role, Symbol, Terms};
use uniterp_syntax::{Connective, Formula, Kind, Modality, Name, Theory};

use super::completion::Completion;
use super::horn::{Horn, number};
use super::reasoner::Instance;
use crate::limits::Limits;
use crate::{Checker, Error, Evidence, Finding};

/// No further edge is examined for being needless once this many facts have been derived.
const MOST_FACTS: usize = 20_000_000;

/// The classes and roles of some terms, by their names.
struct Lexicon<'a> {
    classes: FxHashMap<&'a Name, Concept>,
    roles: FxHashMap<&'a Name, Role>,
}

/// An edge in some terms. For an empty class, `sup` is ⊥.
struct Edge {
    sub: Concept,
    role: Option<Role>,
    sup: Concept,
}

impl<'a> Lexicon<'a> {
    fn new(terms: &'a Terms, is_listed: &dyn Fn(&Name) -> bool) -> Self {
        let (mut classes, mut roles) = (FxHashMap::default(), FxHashMap::default());
        for (name, symbol) in terms.named_symbols().filter(|(name, _)| is_listed(name)) {
            match symbol {
                Symbol::Class(class) => {
                    classes.extend(terms.find(&Node::Class(class)).map(|class| (name, class)))
                }
                Symbol::Property(property) => _ = roles.insert(name, Role::forward(property)),
            }
        }
        Self { classes, roles }
    }

    /// The edge that `axiom` states, if it is one between these names.
    fn edge(&self, axiom: &Formula) -> Option<Edge> {
        let class = |formula: &Formula| match formula.kind() {
            Kind::Var(name) => self.classes.get(name).copied(),
            _ => None,
        };
        let (sub, role, sup) = match axiom.kind() {
            Kind::Not(sub) => (sub, None, Concept::BOTTOM),
            Kind::Binary(Connective::Implies, sub, sup) => match sup.kind() {
                Kind::Modal(Modality::Diamond, Some(role), sup) => {
                    (sub, Some(*self.roles.get(role)?), class(sup)?)
                }
                _ => (sub, None, class(sup)?),
            },
            _ => return None,
        };
        Some(Edge { sub: class(sub)?, role, sup })
    }
}

fn no_edge(axiom: &Formula) -> Error {
    Error::Unconfirmed(format!("{axiom} is no edge between the ontology's names"))
}

fn horn<'a>(
    ontology: &Described<'a>,
    profile: Profile,
    limits: &Limits,
) -> Result<Horn<'a>, Error> {
    Horn::new(ontology.terms, &Vec::from_iter(ontology.within(profile)), limits)
}

impl Checker {
    /// Checks that the `edges`, and the inclusions that come with them, follow from `input`.
    #[doc(hidden)]
    pub fn edges_follow(&self, input: &Described, edges: &Theory) -> Result<Finding, Error> {
        let (limits, names) = (self.admit(&[])?, Lexicon::new(input.terms, &|_| true));
        let horn = horn(input, Profile::Owl, &limits)?;
        for (sub, sup) in &edges.inclusions {
            let pair = names.roles.get(sub).zip(names.roles.get(sup));
            if !pair.is_some_and(|(&sub, &sup)| horn.wider[number(sub)].contains(&number(sup))) {
                let (sub, sup) = (sub.clone(), sup.clone());
                return Ok(Finding::Wrong(Evidence::Inclusion { sub, sup }));
            }
        }
        let (mut completion, mut terms) = (Completion::new(&horn, &limits), input.terms.clone());
        let mut open = Vec::new();
        for axiom in &edges.axioms {
            let Edge { sub, role, sup } = names.edge(axiom).ok_or_else(|| no_edge(axiom))?;
            let object = completion.complete(sub)?;
            if !completion.has_edge(object, role, sup) {
                let sup = role.map_or(sup, |role| terms.at_least(1, role, sup));
                open.push((axiom.to_string(), Axiom::Everywhere(terms.any([!sub, sup]))));
            }
        }
        let open = Vec::from_iter(open.iter().map(|(text, axiom)| (text.clone(), axiom)));
        self.all_follow(&Described { terms: &terms, axioms: input.axioms.clone() }, open)
    }

    /// Checks that the `claims`, each given with its text, follow from `ontology`.
    #[doc(hidden)]
    pub fn all_follow(
        &self,
        ontology: &Described,
        claims: Vec<(String, &Axiom)>,
    ) -> Result<Finding, Error> {
        let mut finding = Finding::Proved;
        if claims.is_empty() {
            return Ok(finding);
        }
        let statements = ontology.within(Profile::Owl).map(std::slice::from_ref).collect();
        let mut reasoner = self.reasoner(ontology.terms, statements)?;
        for (axiom, claim) in claims {
            match reasoner.counterexample(claim)? {
                Instance::Impossible => {}
                Instance::Found(_) => return Ok(Finding::Wrong(Evidence::Unfounded { axiom })),
                Instance::Open(_) => {
                    finding = Finding::Unknown { reason: format!("it is open whether {axiom}") }
                }
            }
        }
        Ok(finding)
    }

    /// Checks that each edge between `kept` names that follows from the axioms of `input` in EL also
    /// follows from those of `view`.
    #[doc(hidden)]
    pub fn edges_are_kept(
        &self,
        input: &Described,
        view: &Described,
        kept: &dyn Fn(&Name) -> bool,
    ) -> Result<Finding, Error> {
        let limits = self.admit(&[])?;
        let horns = [horn(input, Profile::El, &limits)?, horn(view, Profile::El, &limits)?];
        let mut sides = [0, 1].map(|side| Side::new(&horns[side], kept, &limits));
        let mut classes = Vec::from_iter(sides[0].lexicon.classes.keys().copied());
        classes.sort_unstable();
        for class in classes {
            limits.check(0)?;
            let [before, after] = sides.each_mut().map(|side| side.edges_of(class));
            let axiom = match (before?, after?) {
                (_, None) => continue,
                (None, Some(_)) => !Formula::var(class.clone()),
                (Some(before), Some(after)) => {
                    let Some(&(role, sup)) = before.difference(&after).min() else { continue };
                    let sup = Formula::var(sup.clone());
                    let some =
                        |role: &Name| sup.clone().modal(Modality::Diamond, Some(role.clone()));
                    Formula::var(class.clone()).implies(role.map_or(sup.clone(), some))
                }
            };
            return Ok(Finding::Wrong(Evidence::Lost { axiom }));
        }
        Ok(Finding::Proved)
    }

    /// Checks that none of the `edges`, which `view` states, follows in EL from its other axioms. If
    /// there are very many, only some are examined.
    #[doc(hidden)]
    pub fn edges_are_needed(&self, view: &Described, edges: &[Formula]) -> Result<Finding, Error> {
        let (limits, names) = (self.admit(&[])?, Lexicon::new(view.terms, &|_| true));
        let (mut terms, mut claims) = (view.terms.clone(), Vec::new());
        let mut stated = FxHashSet::default();
        for axiom in edges {
            let edge = names.edge(axiom).ok_or_else(|| no_edge(axiom))?;
            let sup = edge.role.map_or(edge.sup, |role| terms.at_least(1, role, edge.sup));
            stated.insert(Axiom::Everywhere(terms.any([!edge.sub, sup])));
            claims.push((axiom, edge, sup, 0));
        }
        let rest = view.within(Profile::El).filter(|axiom| !stated.remove(axiom));
        let mut horn = Horn::new(&terms, &Vec::from_iter(rest), &limits)?;
        for (_, edge, sup, position) in &mut claims {
            horn.state(vec![edge.sub], *sup);
            *position = horn.clauses.len() - 1;
        }
        fastrand::Rng::with_seed(self.seed).shuffle(&mut claims);
        let mut facts = 0;
        for (count, (axiom, edge, _, position)) in claims.into_iter().enumerate() {
            if facts > MOST_FACTS {
                return Ok(Finding::Tested { worlds: count });
            }
            limits.check(0)?;
            let mut completion = Completion::new(&horn, &limits);
            completion.without = Some(position);
            let object = completion.complete(edge.sub)?;
            if completion.has_edge(object, edge.role, edge.sup) {
                return Ok(Finding::Wrong(Evidence::Needless { axiom: axiom.clone() }));
            }
            facts += completion.facts;
        }
        Ok(Finding::Proved)
    }
}

/// An ontology or its view, for listing edges.
struct Side<'a> {
    horn: &'a Horn<'a>,
    completion: Completion<'a>,
    lexicon: Lexicon<'a>,
    class_names: FxHashMap<Concept, &'a Name>,
    role_names: FxHashMap<usize, &'a Name>,
    /// The kept classes of each object that has been looked at.
    classes_of: FxHashMap<usize, Vec<&'a Name>>,
}

/// The edges of one class: each with its role, if any, and the class that it leads to.
type Edges<'a> = FxHashSet<(Option<&'a Name>, &'a Name)>;

impl<'a> Side<'a> {
    fn new(horn: &'a Horn, kept: &dyn Fn(&Name) -> bool, limits: &'a Limits) -> Self {
        let lexicon = Lexicon::new(horn.terms, kept);
        let class_names = lexicon.classes.iter().map(|(&name, &class)| (class, name)).collect();
        let role_names = lexicon.roles.iter().map(|(&name, &role)| (number(role), name)).collect();
        let (completion, classes_of) = (Completion::new(horn, limits), FxHashMap::default());
        Self { horn, completion, lexicon, class_names, role_names, classes_of }
    }

    /// The edges of `class`; `None` if it is empty, and so has all.
    fn edges_of(&mut self, class: &'a Name) -> Result<Option<Edges<'a>>, Error> {
        let concept = self.lexicon.classes.get(class).copied().unwrap_or(Concept::TOP);
        let root = self.completion.complete(concept)?;
        let objects = &self.completion.objects;
        if objects[root].is_in(Concept::BOTTOM) {
            return Ok(None);
        }
        let mut edges = Edges::from_iter([(None, class)]);
        let mut add = |role, object: usize| {
            let classes = self.classes_of.entry(object).or_insert_with(|| {
                objects[object]
                    .concepts()
                    .filter_map(|it| self.class_names.get(&it).copied())
                    .collect()
            });
            edges.extend(classes.iter().map(|&class| (role, class)));
        };
        add(None, root);
        for (&role, ends) in &objects[root].successors {
            for &role in self.horn.wider[role].iter().filter_map(|sup| self.role_names.get(sup)) {
                ends.iter().for_each(|&end| add(Some(role), end));
            }
        }
        Ok(Some(edges))
    }
}
