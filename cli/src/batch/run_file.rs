//! The file `OUTPUT.run`, which says what input and options a batch's records are for.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use serde_json::{Value, json};
use uniterp_front::fault::Fault;
use uniterp_front::input::is_stdin;
use uniterp_front::variables::Variables;
use uniterp_solver::ViewKind;
use xxhash_rust::xxh3::Xxh3;

use super::args::BatchArgs;
use crate::files::{self, is_ours};

const FORMAT: &str = "uniterp-run";

/// The mark of a run in which a DIMACS or foreign file is one row.
const WHOLE_FILES: &str = "whole-files";

pub struct RunFile {
    path: PathBuf,
    content: Value,
}

fn path_beside(output: &Path) -> PathBuf {
    let mut name = output.as_os_str().to_owned();
    name.push(".run");
    name.into()
}

impl RunFile {
    /// The run file for these `args`: everything that the records depend on. The input is `null` if
    /// it cannot be read twice.
    pub fn describing(args: &BatchArgs, output: &Path) -> Result<Self, Fault> {
        let digest =
            |path: &PathBuf| digest(path).map_err(|error| Fault::io(path.display(), &error));
        let can_read_twice = args.reads_plain_files()
            && args.axiom_files().all(|path| !is_stdin(path) && path.is_file());
        let digests = || args.inputs().iter().map(digest).collect();
        let input: Option<Vec<String>> = can_read_twice.then(digests).transpose()?;
        let names =
            |names: &Option<Variables>| names.as_ref().and_then(|names| names.unresolved().ok());
        let word = |value: &dyn std::fmt::Debug| format!("{value:?}").to_lowercase();
        let (method, style) = (&args.method, &args.style);
        // A flag that some version 1 files lack is null when it is off, as it is if it is missing.
        let given = |flag: bool| flag.then_some(true);
        let mut options = json!({
            "logic": args.logic, "exists": names(&args.exists), "forall": names(&args.forall), "keep": names(&args.keep),
            "prove": args.prove, "from": args.from.map(|from| word(&from)), "to": word(&args.encoding()),
            "shard": args.shard.map(|shard| [shard.index, shard.count]), "timings": args.timings,
            "construction": word(&method.construction), "no-shrink": method.no_shrink, "minimal": method.minimal,
            "check": method.check, "stats": method.stats, "notation": word(&style.notation()), "shared": style.shared,
            "timeout": args.limits.timeout.as_secs_f64(), "max-memory": args.limits.max_memory.as_u64(),
            "sat": given(args.sat), "fixpoint": args.fixpoint, "question": args.question.map(|kind| word(&kind)),
            "evidence": given(args.evidence), "proof": given(args.proof), "strict": given(args.strict),
            "certificates": args.certificates.as_ref().map(|folder| folder.to_string_lossy()),
            "standalone": given(args.standalone),
        });
        // These are left out unless they are given, so that other runs have the files that they always had.
        let views = args.views.as_ref().map(|folder| json!(folder.to_string_lossy()));
        let axioms = args.axioms.as_ref().map(|_| json!(args.axiom_files().count()));
        let ignore_imports = given(args.imports.ignore_imports).map(Value::from);
        let kind = |kind| given(args.view.kind() == kind).map(Value::from);
        for (name, value) in [
            ("axioms", axioms),
            ("views", views),
            ("ignore-imports", ignore_imports),
            ("slim", kind(ViewKind::Slim)),
            ("best-effort", kind(ViewKind::BestEffort)),
            ("no-individuals", given(args.view.no_individuals).map(Value::from)),
            ("ignore-unknown", given(args.view.ignore_unknown).map(Value::from)),
        ] {
            value.into_iter().for_each(|value| options[name] = value);
        }
        let mut content =
            json!({ "format": FORMAT, "version": 1, "input": input, "options": options });
        if !args.has_earlier_rows {
            content[WHOLE_FILES] = true.into();
        }
        Ok(Self { path: path_beside(output), content })
    }

    /// The run file beside `output`, if it is there and whole.
    pub fn beside(output: &Path) -> Option<Self> {
        let path = path_beside(output);
        let content: Value = serde_json::from_slice(&fs::read(&path).ok()?).ok()?;
        (content["format"] == FORMAT && content["options"].is_object())
            .then_some(Self { path, content })
    }

    pub fn has_earlier_rows(&self) -> bool {
        self.content.get(WHOLE_FILES).is_none()
    }

    pub fn save(&self) -> Result<(), Fault> {
        let name = self.path.display();
        if !is_ours(&self.path, FORMAT).unwrap_or(true) {
            return Err(Fault::input(format!(
                "{name} is in the way; move it, or choose another output"
            )));
        }
        files::write_text(&self.path, &format!("{}\n", self.content))
    }

    pub fn remove(self) -> Result<(), Fault> {
        fs::remove_file(&self.path).map_err(|error| Fault::io(self.path.display(), &error))
    }

    /// The options whose values differ between this run and the `other`.
    pub fn other_options<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = &'a String> {
        let [own, others] = [self, other].map(|run| &run.content["options"]);
        let names =
            [own, others].into_iter().filter_map(Value::as_object).flat_map(|map| map.keys());
        names.filter(move |name| own[name.as_str()] != others[name.as_str()])
    }

    /// The stem and the hash of each input file; `None` if the input could not be read twice.
    pub fn input(&self) -> Option<Vec<(&str, &str)>> {
        self.content["input"]
            .as_array()?
            .iter()
            .map(|file| file.as_str()?.rsplit_once(':'))
            .collect()
    }
}

fn digest(path: &Path) -> io::Result<String> {
    let (mut file, mut hasher, mut buffer) = (File::open(path)?, Xxh3::new(), vec![0; 1 << 16]);
    loop {
        match file.read(&mut buffer)? {
            // The stem is part of default ids.
            0 => {
                return Ok(format!(
                    "{}:{:032x}",
                    path.file_stem().unwrap_or_default().display(),
                    hasher.digest128()
                ));
            }
            length => hasher.update(&buffer[..length]),
        }
    }
}
