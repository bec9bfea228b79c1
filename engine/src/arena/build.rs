//! Constructors that keep formulas in normal form.
//!
//! They flatten, sort and drop constants, but never look inside a box or drop one for another:
//! the recursion for GL ends only because boxes stay as they are.

use smallvec::smallvec;

use super::{Agent, Arena, Id, Ids, Kind, Var};

impl Arena {
    pub fn var(&self, var: Var) -> Id {
        if var == Var::PIVOT { Id::PIVOT } else { self.intern(Kind::Var(var)) }
    }

    pub fn and(&self, parts: impl IntoIterator<Item = Id>) -> Id {
        let mut flat = Ids::new();
        for part in parts {
            match self.kind(part) {
                Kind::True => {}
                Kind::False => return Id::FALSE,
                Kind::And(inner) => flat.extend_from_slice(inner),
                _ => flat.push(part),
            }
        }
        self.sort(&mut flat);
        match flat[..] {
            [] => Id::TRUE,
            [only] => only,
            _ if flat.windows(2).any(|pair| pair[0] == pair[1].flipped()) => Id::FALSE,
            _ => self.intern(Kind::And(flat)),
        }
    }

    pub fn or(&self, parts: impl IntoIterator<Item = Id>) -> Id {
        if self.is_classical() {
            return self.and(parts.into_iter().map(Id::flipped)).flipped();
        }
        let mut flat = Ids::new();
        for part in parts {
            match self.kind(part) {
                Kind::True => return Id::TRUE,
                Kind::False => {}
                Kind::Or(inner) => flat.extend_from_slice(inner),
                _ => flat.push(part),
            }
        }
        self.sort(&mut flat);
        match flat[..] {
            [] => Id::FALSE,
            [only] => only,
            _ => self.intern(Kind::Or(flat)),
        }
    }

    pub fn not(&self, formula: Id) -> Id {
        if self.is_classical() { formula.flipped() } else { self.implies(formula, Id::FALSE) }
    }

    /// The implication. In IL, iSL and KM `a → (b → c)` is stored as `a ∧ b → c`.
    pub fn implies(&self, antecedent: Id, consequent: Id) -> Id {
        if self.is_classical() {
            return self.or([antecedent.flipped(), consequent]);
        }
        let (antecedent, consequent) = match self.kind(consequent) {
            Kind::Implies(inner, last) => (self.and([antecedent, *inner]), *last),
            _ => (antecedent, consequent),
        };
        // Three negations are one, also with another formula in the place of ⊥.
        if let Kind::Implies(inner, middle) = *self.kind(antecedent)
            && middle == consequent
            && self.as_implication(inner).1 == consequent
            && inner != consequent
        {
            return inner;
        }
        let assumed = matches!(self.kind(antecedent), Kind::And(all) if all.contains(&consequent));
        if assumed || antecedent == consequent || antecedent == Id::FALSE || consequent == Id::TRUE
        {
            Id::TRUE
        } else if antecedent == Id::TRUE {
            consequent
        } else {
            self.intern(Kind::Implies(antecedent, consequent))
        }
    }

    pub fn boxed(&self, agent: Agent, body: Id) -> Id {
        let is_constant = body == Id::TRUE || body == Id::FALSE && self.frames_of(agent).serial;
        if is_constant { body } else { self.intern(Kind::Box(agent, body)) }
    }

    pub fn diamond(&self, agent: Agent, body: Id) -> Id {
        self.not(self.boxed(agent, self.not(body)))
    }

    /// `formula` with each operand mapped.
    pub fn map_operands(&self, formula: Id, mut map: impl FnMut(Id) -> Id) -> Id {
        let kind = self.kind(formula);
        let (mut new, mut changed) = (kind.operands(), false);
        for operand in &mut new {
            let old = std::mem::replace(operand, map(*operand));
            changed |= old != *operand;
        }
        match kind {
            _ if !changed => formula,
            Kind::And(_) => self.and(new),
            Kind::Or(_) => self.or(new),
            Kind::Implies(..) => self.implies(new[0], new[1]),
            Kind::Box(agent, _) => self.boxed(*agent, new[0]),
            Kind::Diamond(agent, _) => self.diamond(*agent, new[0]),
            Kind::True | Kind::False | Kind::Var(_) | Kind::NotVar(_) => formula,
        }
    }

    pub fn conjuncts(&self, formula: Id) -> Ids {
        match self.kind(formula) {
            Kind::True => Ids::new(),
            Kind::And(parts) => Ids::from_slice(parts),
            _ => smallvec![formula],
        }
    }

    pub fn disjuncts(&self, formula: Id) -> Ids {
        match self.kind(formula) {
            Kind::False => Ids::new(),
            Kind::Or(parts) => Ids::from_slice(parts),
            _ => smallvec![formula],
        }
    }

    /// The antecedent and consequent; the antecedent is ⊤ if `formula` is no implication.
    pub fn as_implication(&self, formula: Id) -> (Id, Id) {
        match self.kind(formula) {
            Kind::Implies(antecedent, consequent) => (*antecedent, *consequent),
            _ => (Id::TRUE, formula),
        }
    }

    /// Splits `parts` into those without the pivot, the variable being removed, and those with it.
    pub fn partition(&self, parts: Ids) -> (Ids, Ids) {
        parts.into_iter().partition(|&part| !self.has_pivot(part))
    }

    /// Whether the formula's negation is printed with one symbol less.
    pub fn is_shorter_negated(&self, formula: Id) -> bool {
        self.is_classical() && self.size(formula.flipped()) < self.size(formula)
    }
}
