//! What a name that is not found may have been meant as.

/// How many similar names are suggested at most.
const NEAREST: usize = 5;
const LIKENESS: f64 = 0.5;
/// A name of more bytes than this is not compared, since comparing two takes the product of their
/// lengths.
const LONGEST: usize = 500;

/// The few `names` that are spelt most like `text`.
#[doc(hidden)]
pub fn nearest<'a>(text: &str, names: impl Iterator<Item = &'a str>) -> Vec<String> {
    let names = names.filter(|name| name.len().max(text.len()) <= LONGEST);
    let text = text.to_lowercase();
    let likeness = |name: &str| {
        let name = name.to_lowercase();
        strsim::normalized_damerau_levenshtein(&text, &name).max(if name.contains(&text) {
            LIKENESS
        } else {
            0.0
        })
    };
    let mut near = Vec::from_iter(
        names.map(|name| (likeness(name), name)).filter(|(likeness, _)| *likeness >= LIKENESS),
    );
    near.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.cmp(b.1)));
    near.into_iter().take(NEAREST).map(|(_, name)| name.to_owned()).collect()
}
