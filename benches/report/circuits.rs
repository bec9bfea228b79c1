//! Random formulas with their encodings as clauses.

use fastrand::Rng;
use uniterp_syntax::Formula;
use uniterp_syntax::problems::dimacs_variable;

#[derive(Clone, Copy)]
pub struct Shape {
    pub gates: u32,
    /// The variables up to this one are the formula's own.
    pub inputs: u32,
    /// Whether each gate is defined in just the direction that is needed, after Plaisted and Greenbaum.
    pub is_one_sided: bool,
    /// Whether each gate has an input for one operand, so that the formula is as deep as it is long.
    pub is_chain: bool,
}

/// A formula of ∧, ∨, →, ↔ and ¬, and Tseitin's encoding of it in DIMACS, with the clauses shuffled.
pub fn encoded(shape: Shape, seed: u64) -> (Formula, String) {
    let mut encoder = Encoder {
        shape,
        random: Rng::with_seed(seed),
        highest: shape.inputs.into(),
        clauses: Vec::new(),
    };
    let (formula, root) = if shape.is_chain {
        (0..shape.gates).fold(encoder.input(), |below, _| {
            let (other, kind) = (encoder.input(), encoder.random.u8(..2));
            encoder.gate(kind, below, other, [true, !shape.is_one_sided])
        })
    } else {
        encoder.tree(shape.gates, [true, !shape.is_one_sided])
    };
    encoder.clauses.push(vec![root]);
    encoder.random.shuffle(&mut encoder.clauses);
    let line = |clause: &Vec<i64>| {
        clause.iter().map(|literal| format!("{literal} ")).collect::<String>() + "0\n"
    };
    let header = format!("p cnf {} {}\n", encoder.highest, encoder.clauses.len());
    (formula, header + &encoder.clauses.iter().map(line).collect::<String>())
}

/// A formula with the literal that stands for it.
type Wire = (Formula, i64);

struct Encoder {
    shape: Shape,
    random: Rng,
    highest: i64,
    clauses: Vec<Vec<i64>>,
}

impl Encoder {
    fn input(&mut self) -> Wire {
        let number = self.random.u32(1..=self.shape.inputs);
        let (variable, literal) = (Formula::var(dimacs_variable(number)), i64::from(number));
        if self.random.bool() { (variable, literal) } else { (!variable, -literal) }
    }

    /// A tree of so many `gates`. The `sides` say whether its literal must imply its formula, and
    /// the formula the literal.
    fn tree(&mut self, gates: u32, sides: [bool; 2]) -> Wire {
        if gates == 0 {
            return self.input();
        }
        let [down, up] = sides;
        if self.random.u8(..6) == 0 {
            let (formula, literal) = self.tree(gates, [up, down]);
            return (!formula, -literal);
        }
        // Each ↔ doubles the size of what is below it.
        let (kind, left) =
            (self.random.u8(..if gates <= 3 { 4 } else { 3 }), self.random.u32(..gates));
        let [first, second] = match kind {
            2 => [[up, down], sides],
            3 => [[true; 2]; 2],
            _ => [sides; 2],
        };
        let (a, b) = (self.tree(left, first), self.tree(gates - 1 - left, second));
        self.gate(kind, a, b, sides)
    }

    fn gate(&mut self, kind: u8, (left, a): Wire, (right, b): Wire, [down, up]: [bool; 2]) -> Wire {
        self.highest += 1;
        let g = self.highest;
        let (formula, implied, implying) = match kind {
            0 => (left.and(right), vec![vec![-g, a], vec![-g, b]], vec![vec![g, -a, -b]]),
            1 => (left.or(right), vec![vec![-g, a, b]], vec![vec![g, -a], vec![g, -b]]),
            2 => (left.implies(right), vec![vec![-g, -a, b]], vec![vec![g, a], vec![g, -b]]),
            _ => (
                left.iff(right),
                vec![vec![-g, -a, b], vec![-g, a, -b]],
                vec![vec![g, a, b], vec![g, -a, -b]],
            ),
        };
        self.clauses.extend(implied.into_iter().filter(|_| down));
        self.clauses.extend(implying.into_iter().filter(|_| up));
        (formula, g)
    }
}
