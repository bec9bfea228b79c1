//! The helpers of views that were written as text. A comment after a view's axioms marks each.

use rustc_hash::FxHashSet;
use uniterp_syntax::{Formula, Name, Parser, Quantifier, Theory};

use crate::input::Content;
use crate::read::{Purpose, read};
use crate::{Error, Input, Role};

/// The views that `input` has been joined from. Each ends with the comments that mark its helpers,
/// and is given with those helpers.
fn views(input: &Input) -> Vec<(Input, Vec<Name>)> {
    let source = match &input.0 {
        Content::All(parts) => return parts.iter().flat_map(views).collect(),
        Content::Text(source)
            if source.text.lines().any(|line| Theory::marked_helper(line).is_some()) =>
        {
            source
        }
        _ => return vec![(input.clone(), Vec::new())],
    };
    let mut pieces = vec![(String::new(), Vec::new())];
    for line in source.text.lines() {
        let helper = Theory::marked_helper(line);
        if helper.is_none() && pieces.last().is_some_and(|(_, helpers)| !helpers.is_empty()) {
            pieces.push(Default::default());
        }
        let (text, helpers) = pieces.last_mut().expect("there is a first piece");
        text.extend([line, "\n"]);
        helpers.extend(helper);
    }
    pieces.into_iter().map(|(text, helpers)| (Input::new(text, source.dialect), helpers)).collect()
}

/// The `formula` of `input`, and its helpers. Where views have been joined, each keeps helpers of its own.
pub fn with_helpers_apart(
    input: &Input,
    formula: Formula,
    parser: &Parser,
) -> Result<(Formula, Vec<Name>), Error> {
    let views = views(input);
    if views.iter().all(|(_, helpers)| helpers.is_empty()) {
        return Ok((formula, Vec::new()));
    }
    let used = FxHashSet::from_iter(formula.names());
    let marked = Vec::from_iter(
        views.iter().flat_map(|(_, helpers)| helpers).filter(|name| used.contains(name)).cloned(),
    );
    if FxHashSet::from_iter(&marked).len() == marked.len() {
        return Ok((formula, marked));
    }
    let mut unused = (1..)
        .filter_map(|number| Name::new(&format!("Helper_{number}")).ok())
        .filter(|name| !used.contains(name));
    let (mut parts, mut all) = (Vec::new(), Vec::new());
    for (view, helpers) in views {
        // Its warnings have been given.
        let mut part = read(
            &view,
            Role::Axioms,
            Purpose::Scope(Quantifier::Exists),
            &mut parser.reading(),
            &|_| Ok(()),
        )?;
        for helper in std::collections::BTreeSet::from_iter(helpers)
            .into_iter()
            .filter(|name| used.contains(name))
        {
            let own = if all.contains(&helper) {
                unused.next().expect("numbers do not end")
            } else {
                helper.clone()
            };
            part = part.substitute(&helper, &Formula::var(own.clone()));
            all.push(own);
        }
        parts.push(part);
    }
    let formula = Formula::all(parts);
    let used = FxHashSet::from_iter(formula.names());
    all.retain(|helper| used.contains(helper));
    Ok((formula, all))
}
