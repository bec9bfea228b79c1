//! `uniterp._native`. The package's Python files give it its signatures, types and documentation.

mod ask;
mod batch;
mod formula;
mod fuzz;
mod interrupt;
mod options;
mod pickle;
mod queue;
mod render;
mod reply;
mod row;
mod source;
mod subject;
mod trouble;

use pyo3::prelude::*;

/// The same allocator as the command's, since jobs allocate many small nodes on several threads.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::io::Write;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        ask::ask,
        batch::Batch,
        formula::{Formula, unpickle},
        fuzz::{fuzz, replay},
        render::{render_derivation, render_model, render_rocq},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn logics() -> Vec<&'static str> {
        uniterp::Logic::ALL.iter().map(|logic| logic.key()).collect()
    }

    /// The comment that marks `name` as a helper in a theory's text.
    #[pyfunction]
    fn helper_mark(name: &str) -> Option<String> {
        uniterp::Name::verbatim(name).ok().as_ref().map(uniterp::Theory::helper_mark)
    }

    #[pyfunction]
    fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        let status = py.detach(|| uniterp_cli::main(arguments));
        // Python ends the process, and knows nothing of this buffer.
        let _ = std::io::stdout().flush();
        status
    }
}
