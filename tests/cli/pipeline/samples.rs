//! The files of `tests/ontologies`.

use crate::support::{Scratch, project};

pub fn sample(name: &str) -> String {
    std::fs::read_to_string(project(&format!("tests/ontologies/{name}"))).unwrap()
}

pub fn with_samples(names: &[&str]) -> Scratch {
    let scratch = Scratch::new();
    names.iter().for_each(|name| _ = scratch.write(name, sample(name)));
    scratch
}

pub fn garden() -> Scratch {
    with_samples(&["garden.obo"])
}
