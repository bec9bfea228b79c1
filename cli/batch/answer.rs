//! Answering one row. Whatever happens, the outcome is a record.

use std::time::Instant;

use uniterp_checker::Verdict;
use uniterp_syntax::{Logic, Quantifier};

use super::BatchArgs;
use super::feed::Task;
use super::supervise::{contained, supervised};
use crate::fault::Fault;
use crate::goal::{Goal, Selection};
use crate::input::{Body, Dialect, Fields};
use crate::options::{Limits, Method, Style, Tools, Variables};
use crate::record::Record;
use crate::verify::Checks;

/// With longer text, even copying, printing or freeing a formula could overrun the time limit.
const LONG_TEXT: usize = 2000;

pub fn answer(args: &BatchArgs, Task { row, number, total }: Task) -> Record {
    let start = Instant::now();
    // Rows already run side by side; only the last has no successor to leave the cores to.
    let limits = Limits {
        jobs: if total.is_some() { args.limits.jobs } else { Some(1) },
        ..args.limits.clone()
    };
    let outcome = row.body.and_then(|body| {
        let in_row = |cause| Fault::input(format!("line {}: {cause}", body.line));
        let (logic, goal) = question(args, &row.fields).map_err(in_row)?;
        let job = Job {
            tools: limits.start(logic, &args.method),
            goal,
            body,
            method: args.method.clone(),
            style: args.style.clone(),
        };
        if job.body.text.len() > LONG_TEXT || job.method.no_shrink {
            supervised(limits.patience(), move |offer| job.run(offer))
        } else {
            contained(|| job.run(&|_| ()))
        }
    });
    let sharded = args.shard.is_some();
    Record {
        id: row.id,
        seconds: args.timings.then(|| start.elapsed().as_micros() as f64 / 1e6),
        row: sharded.then_some(number),
        rows: total.filter(|_| sharded),
        ..outcome.unwrap_or_else(|fault| Record::of_fault(&fault))
    }
}

/// What a row asks: its own fields first, then the options.
fn question(args: &BatchArgs, fields: &Fields) -> Result<(Logic, Goal), String> {
    fn parsed<T: std::str::FromStr<Err: ToString>>(
        field: &Option<String>,
    ) -> Result<Option<T>, String> {
        field.as_deref().map(str::parse).transpose().map_err(|error: T::Err| error.to_string())
    }
    let logic =
        parsed(&fields.logic)?.or(args.logic).ok_or("the row names no logic, and -l gives none")?;
    if args.prove {
        return Ok((logic, Goal::Prove));
    }
    let from_options = match (&args.exists, &args.forall, &args.keep) {
        (Some(names), ..) => Some((Quantifier::Exists, Selection::Remove(names.0.clone()))),
        (_, Some(names), _) => Some((Quantifier::Forall, Selection::Remove(names.0.clone()))),
        (.., Some(names)) => Some((Quantifier::Exists, Selection::Keep(names.0.clone()))),
        _ => None,
    };
    let (quantifier, selection) = from_options.unzip();
    let variables = parsed::<Variables>(&fields.variables)?.map(|names| Selection::Remove(names.0));
    match (parsed(&fields.quantifier)?.or(quantifier), variables.or(selection)) {
        (Some(quantifier), Some(selection)) => {
            Ok((logic, Goal::Interpolate(quantifier, selection)))
        }
        (None, None) => Ok((logic, Goal::Eval)),
        (Some(_), None) => Err("the row has a quantifier but no variables".into()),
        (None, Some(_)) => Err("the row has variables but no quantifier".into()),
    }
}

struct Job {
    tools: Tools,
    goal: Goal,
    body: Body,
    method: Method,
    style: Style,
}

impl Job {
    /// The record goes to `offer` as soon as it is good enough to stand if time runs out.
    fn run(&self, offer: &dyn Fn(&Record)) -> Result<Record, Fault> {
        let Job { tools, goal, body, method, style } = self;
        let formula = match body.dialect {
            Dialect::Plain => goal.parse(&tools.parser, &body.text),
            Dialect::Tptp => tools.parser.tptp(&body.text),
            Dialect::InToHyLo => tools.parser.intohylo(&body.text),
        };
        let formula = formula
            .map_err(|error| Fault::syntax(&body.text, error.in_file_at(body.line, body.column)))?;
        if matches!(goal, Goal::Prove) {
            return Ok(Record::of_validity(tools.checker.is_valid(&formula)?));
        }
        let question = goal.bind(formula);
        let answer = tools.engine.eval(&question)?;
        let mut record = Record::of_answer(&answer, tools.logic, style, method.stats);
        record.check = method.check.then_some(Verdict::Unknown);
        offer(&record);
        if method.check {
            let mut checks = Checks::default();
            checks.add_answer(tools, &question, &answer.formula)?;
            record.check = Some(checks.verdict());
            offer(&record);
        }
        Ok(record)
    }
}
