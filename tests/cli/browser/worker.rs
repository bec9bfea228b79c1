//! What only the static page has to get right.

use serde_json::json;

use super::host::{Host, Site};
use super::page::Page;
use crate::support::{Scratch, run, wait_until};

fn fails_and_recovers(page: &Page, formula: &str, cause: &str) {
    page.go(json!({ "task": "prove", "formula": formula }));
    page.settle();
    let shown = page.texts(".card .error").to_string();
    assert!(shown.contains(cause), "{shown}");
    page.go(json!({ "quantifier": "exists", "formula": "p & q" }));
    page.expect(".result", &["q"]);
}

#[test]
fn running_out_of_stack_gives_a_message_and_the_next_question_works() {
    let Some(page) = Page::open(Host::Static) else { return };
    fails_and_recovers(&page, &format!("{}p", "[]".repeat(50_000)), "ran out of stack");
}

#[test]
fn running_out_of_memory_gives_a_message_and_the_next_question_works() {
    // That is 32 MiB.
    let Some(page) = Page::open_with(Host::Static, &["--js-flags=--wasm-max-mem-pages=512"]) else {
        return;
    };
    let wide = Vec::from_iter((0..300).map(|row| {
        let names = Vec::from_iter((0..300).map(|column| format!("a{row}_{column}")));
        format!("({})", names.join("|"))
    }));
    fails_and_recovers(&page, &wide.join("&"), "ran out of memory");
}

#[test]
fn it_loads_only_its_own_files_and_those_are_small() {
    let Some(page) = Page::open(Host::Static) else { return };
    page.click("#examples li:last-child button");
    wait_until("the view is checked", || page.count(".findings") == 1);
    let Site::Static { url, missed } = &page.site else { unreachable!() };
    let loaded =
        page.script("return performance.getEntriesByType('resource').map((it) => it.name)", "");
    let loaded = loaded.as_array().unwrap();
    assert!(
        loaded.len() > 10 && loaded.iter().all(|name| name.as_str().unwrap().starts_with(url)),
        "{loaded:?}"
    );
    assert_eq!(*missed.lock().unwrap(), [""; 0]);
    let compressed: u64 = run(r#"gzip -c "$UNITERP_PAGE"/* | wc -c"#).out.trim().parse().unwrap();
    assert!((100_000..1_500_000).contains(&compressed), "{compressed} bytes");
}

#[test]
fn the_build_overwrites_no_other_site() {
    let scratch = Scratch::new();
    scratch
        .write("index.html", "mine")
        .run("$PROJECT/web/build .")
        .assert_fails(2, "index.html is in the way");
    assert_eq!(scratch.read("index.html"), "mine");
}
