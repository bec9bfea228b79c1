//! Fuzz campaigns against the engine, a command or a Python function.

use std::ops::RangeInclusive;

use pyo3::prelude::*;
use pyo3::types::PyDict;
use serde_json::{Value, json};
use uniterp_front::fault::Fault;
use uniterp_fuzz::{Campaign, Failure, NoAnswer, Property};

use crate::options::Options;
use crate::subject::Tested;
use crate::trouble::exception;

/// The campaign for these `options`, which have the defaults and bounds of the command `fuzz`.
fn campaign(options: &Options, tested: &Tested) -> PyResult<Campaign> {
    const ANY: RangeInclusive<usize> = 1..=u16::MAX as usize;
    let mut campaign = Campaign::new(options.get("seed")?.unwrap_or(0))
        .properties(&options.words::<Property>("properties")?.unwrap_or_default())
        .variables(
            options.number("variables", ANY)?.unwrap_or(4),
            options.number("remove", ANY)?.unwrap_or(3),
        )
        .jobs(options.jobs()?);
    let cases = options.number("cases", 1..=usize::MAX)?.map(|cases| cases as u64);
    // Another program need not know boxes with agents.
    let agents =
        options.number("agents", ANY)?.or((!matches!(tested, Tested::Engine)).then_some(1));
    campaign = options.words("logic")?.into_iter().fold(campaign, |it, logics| it.logics(&logics));
    campaign = cases.into_iter().fold(campaign, Campaign::cases);
    campaign = agents.into_iter().fold(campaign, Campaign::agents);
    campaign = options.number("size", 1..=2000)?.into_iter().fold(campaign, Campaign::size);
    campaign =
        options.number("worlds", 0..=*ANY.end())?.into_iter().fold(campaign, Campaign::worlds);
    campaign = options.seconds("duration")?.into_iter().fold(campaign, Campaign::duration);
    campaign = options.seconds("timeout")?.into_iter().fold(campaign, Campaign::timeout);
    Ok(campaign)
}

fn described(failure: &Failure) -> Value {
    let mut fields = json!(failure.case.problem);
    (fields["property"], fields["detail"]) = (json!(failure.property), json!(failure.detail));
    fields["text"] = json!(failure.to_string());
    fields
}

/// Runs a campaign, and gives its report as JSON.
#[pyfunction]
pub fn fuzz(subject: Bound<'_, PyAny>, options: Bound<'_, PyDict>) -> PyResult<String> {
    let (py, options) = (options.py(), Options(options));
    let tested = Tested::new(subject, &options)?;
    let campaign = campaign(&options, &tested)?;
    let report = tested.run(py, move |subject, stop| {
        let applies = !campaign.tested_logics(subject).is_empty();
        applies.then(|| campaign.deadline(stop).run(subject, || {}))
    })?;
    let report = report.ok_or_else(|| {
        options.invalid("properties", "none of them applies to these logics and this subject")
    })?;
    let mut fields = json!(report);
    fields["failures"] = report.failures.iter().map(described).collect();
    Ok(fields.to_string())
}

/// Tests a saved `failure` again, and gives it as JSON if it still is one.
#[pyfunction]
pub fn replay(
    failure: &str,
    subject: Bound<'_, PyAny>,
    options: Bound<'_, PyDict>,
) -> PyResult<Option<String>> {
    let (py, options) = (options.py(), Options(options));
    let mut failure: Failure =
        failure.parse().map_err(|error| exception(py, &Fault::input(error)))?;
    let tested = Tested::new(subject, &options)?;
    let (campaign, saved) = (campaign(&options, &tested)?, failure.clone());
    match tested.run(py, move |subject, _| campaign.replay(subject, &saved))? {
        Ok(()) => return Ok(None),
        Err(NoAnswer::Fault(detail)) => failure.detail = detail,
        Err(_) => {
            return Err(exception(py, &Fault::Limit("a limit left the case undecided".into())));
        }
    }
    Ok(Some(described(&failure).to_string()))
}
