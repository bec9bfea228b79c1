//! `T` and `F` among variables that are capital letters.

use crate::{Formula, Kind, Name};

/// For the constant `F` and for `T`, a variable of `formulas` beside which that letter looks like a
/// variable too.
///
/// Any capital letter does so if the constant is the operand of a connective, where a constant is
/// seldom of use. If it stands alone or under a box, as in `[]F`, only a neighbour in the alphabet
/// does.
pub(crate) fn letters_like_constants(formulas: &[Formula]) -> [Option<Name>; 2] {
    let (mut occurs, mut is_operand) = ([false; 2], [false; 2]);
    let (mut capital, mut neighbours) = (None, [None, None]);
    let value = |part: &Formula| [Kind::False, Kind::True].iter().position(|k| k == part.kind());
    for formula in formulas {
        formula.fold(|part, _| match part.kind() {
            Kind::Var(name) => match name.as_str().as_bytes() {
                [b'E' | b'G'] => _ = neighbours[0].get_or_insert(name),
                [b'S' | b'U'] => _ = neighbours[1].get_or_insert(name),
                [letter @ b'A'..=b'Z'] if !b"FT".contains(letter) => {
                    _ = capital.get_or_insert(name)
                }
                _ => {}
            },
            kind @ (Kind::Not(_) | Kind::Binary(..)) => {
                kind.operands().filter_map(value).for_each(|value| is_operand[value] = true)
            }
            _ => value(part).into_iter().for_each(|value| occurs[value] = true),
        });
    }
    let any = capital.or(neighbours[0]).or(neighbours[1]);
    [0, 1].map(|i| neighbours[i].filter(|_| occurs[i]).or(any.filter(|_| is_operand[i])).cloned())
}
