//! The calculator page in a browser: from the server, and as the static files in `UNITERP_PAGE`.

mod host;
mod page;
mod worker;

use serde_json::json;

use crate::support::{Scratch, hard_formula, project, run, wait_until};
use host::{Host, Site};
use page::Page;

const ENTER: char = '\u{e007}';

macro_rules! on_both_pages {
    ($($test:ident)*) => {$(
        mod $test {
            #[test]
            fn served() {
                super::Page::open(super::Host::Server).iter().for_each(super::$test);
            }

            #[test]
            fn as_static_files() {
                super::Page::open(super::Host::Static).iter().for_each(super::$test);
            }
        }
    )*};
}

on_both_pages! {
    transitivity_has_its_own_interpolant_in_k_and_in_gl
    a_certificate_is_downloaded_and_verified
    errors_are_marked_text_stays_text_and_stop_stops
    every_example_works_on_a_narrow_screen
    a_model_and_a_warning_are_shown
    a_pasted_theory_loses_the_ticked_names
    an_opened_ontology_gives_the_file_that_the_command_writes
    a_pasted_list_or_a_subset_gives_a_slim_with_its_graph
    with_nothing_ticked_a_file_is_converted
    answers_are_the_commands_bytes
}

fn transitivity_has_its_own_interpolant_in_k_and_in_gl(page: &Page) {
    page.click("[name=quantifier][value=forall]");
    page.type_into("#formula", &format!("[]p -> [][]p{ENTER}"));
    page.expect("#formula-preview .math", &["□p → □□p"]);
    page.expect("[data-logic=k] .result", &["□□⊥"]);
    page.click("[name=logic][value=gl]");
    page.expect("[data-logic=gl] .result", &["⊤"]);
    page.expect(".findings strong", &["proved"; 3]);

    // The URL holds the whole state, and IL does not apply to a formula with a box.
    page.click("[name=logic][value=all]");
    page.command("refresh", json!({}));
    page.expect(".card .logic", &["K", "KD", "KT", "K45", "KD45", "S5", "GL", "iSL", "KM"]);
    page.expect(".result", &["□□⊥", "⊥", "⊥", "⊤", "⊤", "⊤", "⊤", "⊤", "⊤"]);

    page.script("navigator.clipboard.writeText = async (text) => { document.title = text; }", "");
    page.click("[aria-label='Copy as LaTeX']");
    page.expect("title", &[r"\Box \Box \bot"]);
    page.click(".recursion summary");
    wait_until("the recursion is shown", || page.count(".step") > 0);
}

fn a_certificate_is_downloaded_and_verified(page: &Page) {
    let scratch = page.downloads();
    for (state, statement) in [
        ("quantifier=forall&formula=[]p", "K: forall p. []p is equivalent to []F"),
        ("task=craig&formula=p%26q&conclusion=q", "K: exists p. p & q is equivalent to q"),
        ("task=prove&logic=kt&formula=[]p->p", "KT: []p -> p is equivalent to T"),
        (
            "task=fixpoint&logic=isl&formula=[]p",
            "iSL: exists p. (p <-> []p) & p is equivalent to T",
        ),
    ] {
        page.script(
            "document.getElementById('results').replaceChildren(); location.hash = arguments[0]",
            state,
        );
        page.settle();
        page.click(".certificate");
        let verify = || scratch.run("uniterp verify certificate.json && rm certificate.json").out;
        wait_until(statement, || verify() == format!("proved in {statement}\n"));
    }
}

fn errors_are_marked_text_stays_text_and_stop_stops(page: &Page) {
    page.type_into("#formula", "p");
    page.click("#palette [aria-label=and]");
    page.type_into("#formula", "<img src=x>");
    page.expect("#formula-marks mark", &["<"]);
    page.type_into("#variables", &format!("<img>{ENTER}"));
    page.settle();
    assert_eq!(
        (page.count("img"), page.texts(".card h3 .math")),
        (0, json!(["∃p<img>", "∀p<img>"]))
    );

    page.go(json!({ "logic": "il", "quantifier": "forall", "formula": hard_formula() }));
    page.expect("[data-logic=il] [aria-busy]", &["Working…"]);
    wait_until("the formula is read", || page.count("#formula-preview .math") == 1);
    page.expect("#formula-marks mark", &[]);
    wait_until("the work has begun", || page.jobs() > 0);
    let working = page.jobs();
    page.click("#stop");
    page.expect(".card p", &["Stopped."]);
    let left = if matches!(page.site, Site::Served(_)) { 0 } else { working - 1 };
    wait_until("the work has ended", || page.jobs() == left);
    page.go(json!({ "quantifier": "exists", "formula": "p & q" }));
    page.expect(".result", &["q"]);
}

fn every_example_works_on_a_narrow_screen(page: &Page) {
    let metrics = json!({ "width": 360, "height": 700, "deviceScaleFactor": 1, "mobile": false });
    page.devtools("Emulation.setDeviceMetricsOverride", metrics);
    let shown = [
        ".findings",
        ".findings",
        ".findings",
        ".findings",
        ".findings",
        ".inference",
        ".kripke .order ~ .modal",
        ".kripke .cluster ~ .modal",
        ".findings",
        "hr",
        ".proved",
        ".view ~ * .proved",
        ".graph",
    ];
    assert_eq!(page.count("#examples li"), shown.len());
    for (index, selector) in shown.iter().enumerate() {
        page.click(&format!("#examples li:nth-child({}) button", index + 1));
        page.settle();
        assert!(
            page.count(selector) > 0 && page.count(".card .error, .wrong") == 0,
            "{}",
            page.texts("#results")
        );
        assert_eq!(page.script("return document.documentElement.scrollWidth <= 360", ""), true);
    }
}

fn a_model_and_a_warning_are_shown(page: &Page) {
    page.script("location.hash = 'task=sat&logic=gl&formula=' + arguments[0]", "<>p");
    page.expect(".result", &["satisfiable"]);
    page.expect(".kripke text", &["w0", "w1: p"]);
    page.script("location.hash = 'task=sat&logic=kt&formula=' + arguments[0]", "~<>p");
    page.expect(".kripke .loop", &[""]);
    page.script("location.hash = 'quantifier=exists&variables=z&formula=' + arguments[0]", "q");
    page.expect(".findings strong", &["proved"; 3]);
    page.expect(".warning", &["Warning: z does not occur in the formula"]);
    // The field of variables is still filled in, but has no bearing on quantifiers as written.
    page.click("[name=quantifier][value=none]");
    page.expect(".findings strong", &["proved"]);
    page.expect(".card .warning, .card .error", &[]);
    // A doubt about the text shows while it is typed, and again with the answer.
    page.type_into("#formula", " -> pvq");
    wait_until("the preview warns", || page.count("#formula-preview .warning") == 1);
    page.type_into("#formula", &ENTER.to_string());
    wait_until("the card warns", || page.texts(".card .warning").to_string().contains("p | q"));
}

fn a_pasted_theory_loses_the_ticked_names(page: &Page) {
    page.click("[name=task][value=forget]");
    page.type_into("#theory", "a -> <r>\"<img>\"\n\"<img>\" -> c\nc -> d  % as written");
    page.expect("#names label", &["<img>", "a", "c", "d", "r"]);
    page.click("#names input");
    // A line that is half typed is an error, and the tick outlasts it.
    page.type_into("#theory", "\ne ->");
    page.expect(
        "#theory-preview",
        &["the theory: line 4, column 5: expected a formula after '->'"],
    );
    page.type_into("#theory", " d");
    page.expect("#ticked", &["1 of 6 ticked"]);
    page.click("#compute");
    let view = "c -> d  % as written\ne -> d\na -> <r>c\n";
    page.expect(".view", &[view]);
    page.expect(".findings strong", &["proved"; 3]);
    page.command("refresh", json!({}));
    page.expect(".view", &[view]);
    assert_eq!((page.count("#names :checked"), page.count("img")), (1, 0));
    page.type_into("#theory", "\n\"<img>\" -> e");
    page.click("#kind [value=slim]");
    page.click("#compute");
    page.expect(".view", &["c -> d  % as written\ne -> d\na -> <r>c\na -> <r>e\n"]);
}

fn an_opened_ontology_gives_the_file_that_the_command_writes(page: &Page) {
    let scratch = page.downloads();
    let kitchen = |extension| {
        std::fs::read_to_string(project(&format!("tests/ontologies/kitchen.{extension}"))).unwrap()
    };
    let declared = kitchen("owl").replace("Cheese", "Käse");
    let declared = format!(
        r#"<?xml version="1.0" encoding="ISO-8859-1"?>{}"#,
        declared.split_once("?>").unwrap().1
    );
    scratch.write("latin.owl", Vec::from_iter(declared.chars().map(|c| c as u8)));
    scratch.write(
        "wide.omn",
        Vec::from_iter(
            format!("\u{feff}{}", kitchen("omn")).encode_utf16().flat_map(u16::to_le_bytes),
        ),
    );
    scratch.write("plain.ttl", kitchen("ttl"));
    page.go(json!({ "task": "forget", "logic": "il" }));
    for (file, view) in [
        ("latin.owl", "latin-view.owl"),
        ("wide.omn", "wide-view.ofn"),
        ("plain.ttl", "plain-view.ttl"),
    ] {
        page.type_into("#file", scratch.path(file).to_str().unwrap());
        wait_until("the names are listed", || {
            page.count("#names input") > 0 && page.count("#names :checked") == 0
        });
        page.act("#filter", "clear", json!({}));
        page.type_into("#filter", "BUFFALO");
        page.click("#tick-shown");
        page.click("#compute");
        page.expect(".download", &[&format!("Download {view}")]);
        assert!(page.texts(".added li").to_string().contains("Margherita → ⟨hasTopping⟩"));
        page.click(".download");
        wait_until("the view is downloaded", || scratch.path(view).exists());
        let written = scratch.run(&format!("uniterp forget {file} --remove Mozzarella")).out;
        wait_until("it is the command's", || scratch.read(view).trim_end() == written.trim_end());
    }
}

/// Opens `garden.obo`, packed with gzip, and gives the folder that has it and gets the downloads.
fn open_garden(page: &Page) -> Scratch {
    let scratch = page.downloads();
    scratch.run("gzip < $PROJECT/tests/ontologies/garden.obo > garden.obo.gz");
    page.go(json!({ "task": "forget" }));
    page.type_into("#file", scratch.path("garden.obo.gz").to_str().unwrap());
    page.expect("#ticked", &["0 of 11 ticked"]);
    scratch
}

/// Downloads the result as `file`, which must be what the command writes with these `options`.
fn expect_download(page: &Page, scratch: &Scratch, file: &str, options: &str) {
    page.expect(".download", &[&format!("Download {file}")]);
    page.click(".download");
    wait_until("the view is downloaded", || scratch.path(file).exists());
    let written = scratch.run(&format!("uniterp forget garden.obo.gz {options}")).out;
    wait_until("it is the command's", || scratch.read(file).trim_end() == written.trim_end());
}

fn a_pasted_list_or_a_subset_gives_a_slim_with_its_graph(page: &Page) {
    let scratch = open_garden(page);
    page.click("[name=mode][value=keep]");
    page.type_into("#terms", "# a seed\nGA:0000001 # whole plant\n\nneedle\npart_of\n<img>");
    page.expect("#terms-note", &["Not found, or not just once: <img>"]);
    page.expect("#ticked", &["3 of 11 ticked"]);
    page.click("#kind [value=slim]");
    page.click("#compute");
    page.expect(".graph .node text", &["whole plant", "needle"]);
    page.expect(".graph g:not(.node) title", &["needle part of whole plant"]);
    let options = "--keep 'whole plant,needle,part_of' --slim --to obo";
    expect_download(page, &scratch, "garden-view.obo", options);

    page.click("#subset [value=basics]");
    page.click("#compute");
    page.expect(".graph .node text", &["whole plant", "leaf", "leaf vein"]);
    page.expect(".legend span", &["part of"]);
    page.click("#kind [value=best_effort]");
    page.click("#compute");
    wait_until("a best effort is shown", || page.count(".graph") == 0 && page.count(".view") == 1);
    assert_eq!(page.count("img"), 0);
}

fn with_nothing_ticked_a_file_is_converted(page: &Page) {
    let scratch = open_garden(page);
    for (mode, syntax, file) in
        [("", "obographs", "garden-view.json"), ("keep", "manchester", "garden-view.omn")]
    {
        page.click(&format!("[name=mode][value='{mode}']"));
        page.click(&format!("[name=to] [value={syntax}]"));
        page.click("#compute");
        expect_download(page, &scratch, file, &format!("--to {syntax}"));
    }
}

fn answers_are_the_commands_bytes(page: &Page) {
    let table = std::fs::read_to_string(project("cases/small.tsv")).unwrap();
    let script = r"const [table, done] = arguments;
        const [header, ...rows] = table.trim().split('\n').map((line) => line.split('\t'));
        import(new URL('backend.js', location)).then(async ({ call }) => {
          const results = [];
          for (const row of rows) {
            const fields = ['logic', 'quantifier', 'variables', 'formula'].map((name) => [name, row[header.indexOf(name)]]);
            results.push((await call('interpolate', Object.fromEntries(fields), new AbortController().signal)).result);
          }
          done(results);
        });";
    let results = page.command("execute/async", json!({ "script": script, "args": [table] }));
    for notation in ["ascii", "unicode", "latex"] {
        let records =
            run(&format!("uniterp batch $PROJECT/cases/small.tsv --notation {notation}")).records();
        assert_eq!(records.len(), 600);
        for (index, record) in records.iter().enumerate() {
            assert_eq!(results[index][notation], record["result"], "{record}");
        }
    }
}
