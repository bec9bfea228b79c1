//! What follows from a new fact or link without any choice.

use uniterp_syntax::description::{Concept, Node, Role};

use super::facts::{Fact, Link};
use super::grounds::Grounds;
use super::state::{BOUNDS, SUCCESSORS, State, Task, UNIONS};
use crate::description::interpretation::{Element, is_in_range};

/// The result of drawing consequences. It fails with the choices that a contradiction rests on.
pub type Drawn = Result<(), Grounds>;

impl State<'_> {
    /// Notes that `object` must be in `concept`.
    pub fn require(&mut self, object: u32, concept: Concept, grounds: &Grounds) -> Drawn {
        self.note(object, concept, false, || grounds.clone())
    }

    fn note(
        &mut self,
        object: u32,
        concept: Concept,
        is_summary: bool,
        grounds: impl FnOnce() -> Grounds,
    ) -> Drawn {
        self.steps += 1;
        if self.known.has(object, concept) {
            return Ok(());
        }
        self.known
            .add(&self.triggers.terms, Fact { object, concept, grounds: grounds(), is_summary })
    }

    pub fn link(&mut self, role: Role, from: u32, to: u32, grounds: Grounds) {
        self.known.add_link(Link {
            role,
            from,
            to: Element::Object(to),
            grounds,
            value_grounds: Grounds::default(),
        });
    }

    /// Draws the consequences of one fact or link. `None` if all have had theirs drawn.
    pub fn draw_next(&mut self) -> Option<Drawn> {
        self.steps += 1;
        if let Some(fact) = self.known.facts.get(self.facts_done).cloned() {
            self.facts_done += 1;
            return Some(
                self.wake(&fact).and_then(|()| self.take_apart(&fact, self.facts_done - 1)),
            );
        }
        let link = self.known.links.get(self.links_done).cloned()?;
        self.links_done += 1;
        Some(self.follow_role_axioms(&link).and_then(|()| self.pass_along(&link)))
    }

    /// Applies the axioms whose condition has the concept of this fact.
    fn wake(&mut self, &Fact { object, concept, ref grounds, .. }: &Fact) -> Drawn {
        let triggers = self.triggers;
        let waiting = self.waiting.remove(&(object, concept)).unwrap_or_default();
        let own = triggers.by_concept.get(&concept).into_iter().flatten();
        let applied = own.chain(&waiting).try_for_each(|&number| self.apply_clause(object, number));
        // They must be woken again if the fact is withdrawn and comes back.
        if !waiting.is_empty() {
            self.waiting.insert((object, concept), waiting);
        }
        applied?;
        for &group in triggers.groups.get(&concept).into_iter().flatten() {
            let other = self.in_group.get(&(object, group)).filter(|&&other| other != concept);
            if let Some(against) = other.and_then(|&other| self.known.grounds(object, other)) {
                return Err(against.and(grounds));
            }
            self.in_group.insert((object, group), concept);
        }
        for &(role, whole) in triggers.by_filler.get(&concept).into_iter().flatten() {
            for at in self.known.outgoing(object, role.inverse()).to_vec() {
                let Link { to: Element::Object(source), grounds: linked, .. } =
                    self.known.links[at].clone()
                else {
                    continue;
                };
                self.note(source, whole, true, || linked.and(grounds))?;
            }
            self.steps += 1;
        }
        Ok(())
    }

    fn apply_clause(&mut self, object: u32, number: usize) -> Drawn {
        let clause = &self.triggers.clauses[number];
        self.steps += 1;
        if let Some(&missing) =
            clause.body.iter().find(|&&condition| !self.known.has(object, condition))
        {
            let waiting = self.waiting.entry((object, missing)).or_default();
            waiting.extend((!waiting.contains(&number)).then_some(number));
            return Ok(());
        }
        let each =
            clause.body.iter().filter_map(|&condition| self.known.grounds(object, condition));
        let grounds = each.fold(Grounds::default(), |all, next| all.and(&next));
        self.note(object, clause.head, clause.is_summary, || grounds)
    }

    fn take_apart(&mut self, fact: &Fact, position: usize) -> Drawn {
        let &Fact { object, concept, ref grounds, is_summary } = fact;
        match (self.triggers.terms.node(concept), concept.is_positive()) {
            _ if is_summary => {}
            (Node::All(parts), true) => {
                parts.iter().try_for_each(|&part| self.require(object, part, grounds))?
            }
            (Node::All(_), false) => self.agendas[UNIONS].tasks.push(Task::Union(position)),
            (&Node::Individual(individual), true) => {
                let (place, placed) = self.places[&Some(individual)].clone();
                if place != object {
                    return Err(self.tell_apart(place, object).and(&placed).and(grounds));
                }
            }
            (&Node::Loop(property), true) => {
                self.link(Role::forward(property), object, object, grounds.clone())
            }
            (Node::AtLeast(..), true) => {
                let task = Task::Successor {
                    fact: position,
                    earlier: [].into(),
                    grounds: grounds.clone(),
                };
                self.agendas[SUCCESSORS].tasks.push(task);
            }
            (&Node::AtLeast(1, role, _), false) => {
                for at in self.known.outgoing(object, role).to_vec() {
                    self.apply_bound(position, &self.known.links[at].clone())?;
                }
            }
            (Node::AtLeast(..), false) => self.agendas[BOUNDS].tasks.push(Task::Bound(position)),
            _ => {}
        }
        Ok(())
    }

    /// Applies an upper bound, which is the fact at this `position`, to one `link` of that fact's
    /// object.
    fn apply_bound(&mut self, position: usize, link: &Link) -> Drawn {
        let (terms, Fact { concept, grounds, .. }) =
            (&self.triggers.terms, self.known.facts[position].clone());
        match (terms.node(concept), link.to) {
            (Node::AtLeast(1, _, Concept::TOP), _) => Err(grounds.and(&link.grounds)),
            (&Node::AtLeast(1, _, filler), Element::Object(end)) => {
                self.note(end, !filler, false, || grounds.and(&link.grounds))
            }
            (&Node::AtLeast(1, _, filler), Element::Value(value)) => {
                if is_in_range(terms, !filler, value) {
                    Ok(())
                } else {
                    Err(grounds.and(&link.grounds_for(terms, filler)))
                }
            }
            _ => {
                self.agendas[BOUNDS].tasks.push(Task::Bound(position));
                Ok(())
            }
        }
    }

    fn follow_role_axioms(&mut self, link: &Link) -> Drawn {
        let triggers = self.triggers;
        let lists = triggers.apart.get(&link.role).into_iter().flatten();
        for &other in lists.flat_map(|(roles, own)| roles[..*own].iter().chain(&roles[own + 1..])) {
            if let Some(twin) = self.known.link(other, link.from, link.to) {
                return Err(twin.all_grounds().and(&link.all_grounds()));
            }
        }
        for &role in triggers.wider.get(&link.role).into_iter().flatten() {
            self.steps += 1;
            self.known.add_link(Link { role, ..link.clone() });
        }
        let Element::Object(middle) = link.to else { return Ok(()) };
        for &(next, both) in triggers.chains.get(&link.role).into_iter().flatten() {
            for index in 0..self.known.outgoing(middle, next).len() {
                let second = &self.known.links[self.known.outgoing(middle, next)[index]];
                self.steps += 1;
                if let (Element::Object(end), None) =
                    (second.to, self.known.link(both, link.from, second.to))
                {
                    self.link(both, link.from, end, link.grounds.and(&second.grounds));
                }
            }
        }
        Ok(())
    }

    /// Carries what is known of each end of `link` to the other.
    fn pass_along(&mut self, link: &Link) -> Drawn {
        let (triggers, terms) = (self.triggers, &self.triggers.terms);
        for position in self.known.bounds(link.from, link.role).to_vec() {
            self.apply_bound(position, link)?;
        }
        if link.to == Element::Object(link.from)
            && let Some(looping) = terms.find(&Node::Loop(link.role.property))
        {
            self.note(link.from, looping, true, || link.grounds.clone())?;
        }
        let sought = triggers.by_role.get(&link.role).map_or(&[][..], |all| all);
        let end = match link.to {
            Element::Object(end) => end,
            Element::Value(value) => {
                for &(range, whole) in
                    sought.iter().filter(|(range, _)| !is_in_range(terms, !*range, value))
                {
                    let grounds = || {
                        if range == Concept::TOP {
                            link.grounds.clone()
                        } else {
                            link.grounds_for(terms, range)
                        }
                    };
                    self.note(link.from, whole, true, grounds)?;
                }
                return Ok(());
            }
        };
        // Of the fillers that are sought and the concepts of the end, the shorter list is gone through.
        let fillers: Vec<Concept> = match self.known.about(end) {
            own if own.len() < sought.len() => {
                own.iter().map(|&at| self.known.facts[at].concept).chain([Concept::TOP]).collect()
            }
            _ => sought.iter().map(|&(filler, _)| filler).collect(),
        };
        for filler in fillers {
            self.steps += 1;
            let restrictions = triggers.by_filler.get(&filler).into_iter().flatten();
            if let Some(&(_, whole)) = restrictions.into_iter().find(|(role, _)| *role == link.role)
                && let Some(grounds) = self.known.grounds(end, filler)
            {
                self.note(link.from, whole, true, || grounds.and(&link.grounds))?;
            }
        }
        Ok(())
    }
}
