//! The `uniterp` program.

use std::process::ExitCode;

/// The allocator, which is chosen because jobs allocate many small nodes on several threads.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    uniterp_cli::main(std::env::args_os()).into()
}
