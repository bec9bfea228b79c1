//! `uniterp._native`. The package's Python files give it its signatures, types and documentation.

mod ask;
mod batch;
mod formula;
mod interrupt;
mod options;
mod pickle;
mod pool;
mod render;
mod reply;
mod row;
mod source;
mod trouble;

use pyo3::prelude::*;

/// The command's allocator, for the same reason.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[pymodule]
mod _native {
    use std::ffi::OsString;
    use std::io::Write;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        ask::{ask, forget},
        batch::Batch,
        formula::{Formula, unpickle},
        render::{render_derivation, render_model, render_rocq},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    #[pyfunction]
    fn logics() -> Vec<&'static str> {
        uniterp::Logic::ALL.iter().map(|logic| logic.key()).collect()
    }

    #[pyfunction]
    fn main(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
        let status = py.detach(|| uniterp_cli::main(arguments));
        // Python ends the process, and knows nothing of this buffer.
        let _ = std::io::stdout().flush();
        status
    }
}
