//! Shell completions and the man page, generated from the command definitions.

use std::io;

use clap::CommandFactory;
use clap_mangen::Man;
use uniterp_front::fault::Fault;

use crate::args::Cli;
use crate::console::print;
use crate::exit::Exit;

pub fn completions(shell: clap_complete::Shell) -> Result<Exit, Fault> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "uniterp", &mut script);
    print(String::from_utf8_lossy(&script).trim_end()).map(|()| Exit::Positive)
}

pub fn man() -> Result<Exit, Fault> {
    let page = page().map_err(|error| Fault::io("the man page", &error))?;
    print(page.trim_end()).map(|()| Exit::Positive)
}

/// One page for all commands, each in a section of its own.
fn page() -> io::Result<String> {
    let mut cli = Cli::command().disable_help_subcommand(true);
    cli.build();
    let mut top = Vec::new();
    let man = Man::new(cli.clone());
    for render in [
        Man::render_title,
        Man::render_name_section,
        Man::render_synopsis_section,
        Man::render_extra_section,
    ] {
        render(&man, &mut top)?;
    }
    let mut page = String::from_utf8_lossy(&top).replace(".SH EXTRA", ".SH DESCRIPTION");
    for command in cli.get_subcommands() {
        let (man, mut section) = (Man::new(command.clone()), Vec::new());
        for render in [
            Man::render_description_section,
            Man::render_synopsis_section,
            Man::render_options_section,
        ] {
            render(&man, &mut section)?;
        }
        let body = String::from_utf8_lossy(&section)
            .replace(".SH DESCRIPTION\n", "")
            .replace(".SH ", ".SS ");
        page += &format!(".SH {}\n{body}", command.get_name().to_uppercase());
    }
    Ok(page)
}
