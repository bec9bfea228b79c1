//! The same questions, put to the command line, a batch and the server, get the same replies.

use serde_json::{Value, json};

use crate::support::{Scratch, Server, http, project};

/// Each question as a command's words, and as fields for a row or request of that kind.
fn questions() -> Vec<(&'static str, &'static str, Value)> {
    let stored = std::fs::read_to_string(project("tests/stored/derivation-v1.json")).unwrap();
    let broken: Value = serde_json::from_str(&stored.replace("GLR", "KR")).unwrap();
    vec![
        (
            "exists p '(a -> p) & (p -> b)' -l il",
            "interpolate",
            json!({ "logic": "il", "quantifier": "exists", "variables": "p", "formula": "(a -> p) & (p -> b)" }),
        ),
        (
            "forall p,z '[]p |- [][]p' -l k",
            "interpolate",
            json!({ "logic": "k", "quantifier": "forall", "variables": ["p", "z"], "formula": "[]p |- [][]p" }),
        ),
        (
            "exists --keep a,b 'a -> p, p -> b' -l isl",
            "interpolate",
            json!({ "logic": "isl", "keep": "a,b", "formula": "a -> p, p -> b" }),
        ),
        (
            "exists --keep '' '<>p' -l k",
            "interpolate",
            json!({ "logic": "k", "keep": [], "formula": "<>p" }),
        ),
        (
            "eval 'a -> exists q. forall p. (p -> q) & (q -> b | p)' -l il",
            "interpolate",
            json!({ "logic": "il", "formula": "a -> exists q. forall p. (p -> q) & (q -> b | p)" }),
        ),
        (
            "check forall p '[]p' F -l k",
            "check",
            json!({ "logic": "k", "quantifier": "forall", "variables": "p", "formula": "[]p", "answer": "F" }),
        ),
        (
            "check exists --keep q 'p & forall r. r | q' q -l gl",
            "check",
            json!({ "logic": "gl", "keep": "q", "formula": "p & forall r. r | q", "answer": "q" }),
        ),
        (
            "check eval 'p & (p | q)' p -l il",
            "check",
            json!({ "logic": "il", "formula": "p & (p | q)", "answer": "p" }),
        ),
        ("prove 'p | ~p' -l il", "prove", json!({ "logic": "il", "formula": "p | ~p" })),
        (
            "prove 'q |- exists p. p & q' -l il",
            "prove",
            json!({ "logic": "il", "formula": "q |- exists p. p & q" }),
        ),
        ("sat '<a>p, [a]q' -l k", "sat", json!({ "logic": "k", "formula": "<a>p, [a]q" })),
        (
            "sat '<>T & forall p. []p' -l gl",
            "sat",
            json!({ "logic": "gl", "formula": "<>T & forall p. []p" }),
        ),
        (
            "craig 'p & q' 'q | exists p. p & r' -l k --strongest",
            "craig",
            json!({ "logic": "k", "formula": "p & q", "conclusion": "q | exists p. p & r", "strength": "strongest" }),
        ),
        (
            "craig '[](p & q)' '[](q | r)' -l gl",
            "craig",
            json!({ "logic": "gl", "formula": "[](p & q)", "conclusion": "[](q | r)", "strength": "smaller" }),
        ),
        (
            "craig 'p | q' 'q & r' -l il",
            "craig",
            json!({ "logic": "il", "formula": "p | q", "conclusion": "q & r" }),
        ),
        (
            "fixpoint p '~[]p' -l gl",
            "fixpoint",
            json!({ "logic": "gl", "variables": "p", "formula": "~[]p" }),
        ),
        (
            "fixpoint z 'exists r. r & []q' -l isl",
            "fixpoint",
            json!({ "logic": "isl", "variables": "z", "formula": "exists r. r & []q" }),
        ),
        (
            "diff 'a -> b' '(a -> b) & (b -> x) & (x -> a)' -l il",
            "diff",
            json!({ "logic": "il", "formula": "a -> b", "new": "a -> b\nb -> x  % why\nx -> a" }),
        ),
        (
            "diff 'a & x' 'a & ~x' -l k --keep a,c",
            "diff",
            json!({ "logic": "k", "formula": "a & x", "new": "a & ~x", "keep": ["a", "c"] }),
        ),
        (
            "verify $PROJECT/tests/stored/derivation-v1.json",
            "verify",
            json!({ "derivation": stored }),
        ),
        (
            "verify <(sed s/GLR/KR/g $PROJECT/tests/stored/derivation-v1.json)",
            "verify",
            json!({ "derivation": broken }),
        ),
        ("parse '□p ∧ q ⊢ r' -l gl", "parse", json!({ "logic": "gl", "formula": "□p ∧ q ⊢ r" })),
        (
            "fixpoint p '[]p' -l k",
            "fixpoint",
            json!({ "logic": "k", "variables": "p", "formula": "[]p" }),
        ),
        (
            "fixpoint p 'p & []p' -l gl",
            "fixpoint",
            json!({ "logic": "gl", "variables": "p", "formula": "p & []p" }),
        ),
        ("sat '[]p' -l il", "sat", json!({ "logic": "il", "formula": "[]p" })),
    ]
}

/// Each question about global axioms, as a command's words and as fields. The command reads
/// `theory` and `new` from files of those names.
fn global_questions() -> Vec<(&'static str, &'static str, Value)> {
    let kitchen = std::fs::read_to_string(project("tests/ontologies/kitchen.ofn")).unwrap();
    let milder = kitchen.replace("SubClassOf(:Mozzarella :Cheese)", "");
    let chain = "a -> <>p  % it goes\np -> b\nb  ->  c % it stays";
    vec![
        (
            "forget theory --remove p -l k",
            "forget",
            json!({ "logic": "k", "theory": chain, "remove": ["p"] }),
        ),
        (
            "forget theory --keep a,c -l gl",
            "forget",
            json!({ "logic": "gl", "theory": chain, "keep": ["a", "c"] }),
        ),
        (
            "forget theory --remove Starter --approximate 1 --to text",
            "forget",
            json!({ "theory": kitchen, "remove": ["Starter"], "approximate": 1, "to": "text" }),
        ),
        (
            "forget theory --remove Starter --slim",
            "forget",
            json!({ "theory": kitchen, "remove": ["Starter"], "slim": true }),
        ),
        (
            "forget theory --remove Starter --best-effort",
            "forget",
            json!({ "theory": kitchen, "remove": ["Starter"], "best_effort": true }),
        ),
        (
            "forget theory --remove 'buffalo mozzarella'",
            "forget",
            json!({ "theory": kitchen, "remove": ["buffalo mozzarella"] }),
        ),
        (
            "forget theory --keep Pizza,Margherita",
            "forget",
            json!({ "theory": kitchen, "keep": ["Pizza", "Margherita"] }),
        ),
        ("forget theory --remove Jam", "forget", json!({ "theory": kitchen, "remove": ["Jam"] })),
        (
            "prove 'a -> <>c' --axioms theory -l k",
            "prove",
            json!({ "logic": "k", "theory": chain, "formula": "a -> <>c" }),
        ),
        (
            "prove 'Pizza -> Food' --axioms theory",
            "prove",
            json!({ "theory": kitchen, "formula": "Pizza -> Food" }),
        ),
        (
            "sat 'Mozzarella & Ham' --axioms theory",
            "sat",
            json!({ "theory": kitchen, "formula": "Mozzarella & Ham" }),
        ),
        (
            "diff theory new --global -l k",
            "compare",
            json!({ "logic": "k", "theory": chain, "new": "a -> <>b\nb -> c" }),
        ),
        (
            "diff theory new --keep Margherita,CheesyPizza",
            "compare",
            json!({ "theory": kitchen, "new": milder, "keep": ["Margherita", "CheesyPizza"] }),
        ),
    ]
}

/// A record or reply, without what is the front end's own: ids, times, notations, and places.
fn essence(reply: &Value) -> Value {
    let mut essence = json!({});
    for (key, value) in reply.as_object().unwrap() {
        match key.as_str() {
            "id" | "seconds" | "field" | "span" | "finding" => {}
            "cut_short" if value == false => {}
            "error" => essence[key] = json!(value.as_str().unwrap().rsplit(": ").next()),
            // A record has the findings only if they are what was asked for.
            "findings" if reply["result"] == reply["check"] => {
                for mut finding in value.as_array().unwrap().clone() {
                    let property = finding.as_object_mut().unwrap().remove("property").unwrap();
                    essence[property.as_str().unwrap().trim_start_matches("p-")] = finding;
                }
            }
            "findings" => {}
            _ => essence[key] = value.get("ascii").unwrap_or(value).clone(),
        }
    }
    essence
}

#[test]
fn the_command_line_a_batch_and_the_server_give_the_same_replies() {
    let (scratch, server, questions) = (Scratch::new(), Server::start(&[]), questions());
    let rows = questions.iter().map(|(_, kind, fields)| {
        let mut row = fields.clone();
        row["question"] = json!(kind);
        format!("{row}\n")
    });
    let rows = scratch
        .write("in", rows.collect::<String>())
        .run("uniterp batch in --check --evidence")
        .records();
    assert_eq!(rows.len(), questions.len());
    let mut results = Vec::new();
    for ((words, kind, mut fields), row) in questions.into_iter().zip(rows) {
        let checks = !matches!(kind, "check" | "verify" | "parse");
        let ran =
            scratch.run(&format!("uniterp {words} --json {}", if checks { "--check" } else { "" }));
        fields["check"] = json!(checks);
        let (_, reply) =
            http("POST", &format!("{}/api/{kind}", server.url), &[], &fields.to_string());
        let expected = essence(&ran.records()[0]);
        assert_eq!(
            (essence(&row), essence(&reply)),
            (expected.clone(), expected.clone()),
            "{words}"
        );
        let warnings = expected["warnings"].as_array().map_or(0, Vec::len);
        assert_eq!(ran.err.matches("warning: ").count(), warnings, "{words}");
        let result = expected["result"].as_str().unwrap_or("error");
        results.push(format!("{} {result}{}", ran.code.unwrap(), "!".repeat(warnings)));
    }
    // The exit status, the result, and a mark for each warning.
    let expected = "0 a -> b; 0 [][]F!; 0 a -> b; 0 <>T; 0 a -> b; 1 wrong; 0 proved; 0 proved; \
        1 invalid; 0 valid; 0 satisfiable; 1 unsatisfiable; 0 q; 0 []q; 1 invalid; 0 <>T; 0 []q!; \
        1 different; 0 same!; 0 proved; 1 wrong; 0 ([]p & q) -> r; 2 error; 2 error; 2 error";
    assert_eq!(results.join("; "), expected);
}

#[test]
fn the_server_gives_both_extremes_as_the_command_does() {
    let server = Server::start(&[]);
    let fields = json!({ "logic": "k", "formula": "p & q & exists r. r", "conclusion": "p | q" });
    let (_, reply) = http("POST", &format!("{}/api/craig", server.url), &[], &fields.to_string());
    let ran = Scratch::new()
        .run("uniterp craig 'p & q & exists r. r' 'p | q' -l k --strongest --weakest");
    assert_eq!(ran.out, "p & q\np | q\n");
    for (name, line) in ["strongest", "weakest"].into_iter().zip(ran.out.lines()) {
        assert_eq!(
            (&reply[name]["result"]["ascii"], &reply[name]["finding"]["verdict"]),
            (&json!(line), &json!("proved"))
        );
    }
}

#[test]
fn they_agree_about_global_axioms_too_whether_a_batch_has_those_in_a_row_or_in_a_file() {
    let (scratch, server, mut results) = (Scratch::new(), Server::start(&[]), Vec::new());
    for (words, kind, mut fields) in global_questions() {
        let mut row = fields.clone();
        row["question"] = json!(kind);
        scratch.write("whole", format!("{row}\n"));
        let theory = row.as_object_mut().unwrap().remove("theory").unwrap();
        scratch.write("rest", format!("{row}\n")).write("theory", theory.as_str().unwrap());
        scratch.write("new", row["new"].as_str().unwrap_or_default());
        let ran = scratch.run(&format!("uniterp {words} --json --check"));
        let expected = essence(&ran.records()[0]);
        for input in ["whole", "rest --axioms theory"] {
            let records =
                scratch.run(&format!("uniterp batch {input} --check --evidence")).records();
            assert_eq!(essence(&records[0]), expected, "{words}: {input}");
        }
        fields["check"] = json!(true);
        let (_, mut reply) =
            http("POST", &format!("{}/api/{kind}", server.url), &[], &fields.to_string());
        reply
            .as_object_mut()
            .unwrap()
            .retain(|key, _| !["added", "extension", "graph", "notes"].contains(&key.as_str()));
        for (list, path) in [("all_lost", ""), ("all_gained", ""), ("changes", "/consequence")] {
            let items = reply.get_mut(list).and_then(Value::as_array_mut).into_iter().flatten();
            let formulas = items.filter_map(|item| item.pointer_mut(path));
            formulas.for_each(|item| *item = item.get("ascii").unwrap_or(item).clone());
        }
        assert_eq!(essence(&reply), expected, "{words}");
        let result = expected["result"].as_str().unwrap_or("error").lines().next().unwrap();
        results.push(format!("{} {}", ran.code.unwrap(), result.split('(').next().unwrap()));
    }
    // The exit status, and the start of the result.
    let expected = "0 b  ->  c % it stays; 0 a -> <>; 0 % SubObjectPropertyOf; 0 Prefix; 0 Prefix; 0 Prefix; \
        0 Prefix; 2 error; 0 valid; 1 invalid; 1 unsatisfiable; 0 same; 1 different";
    assert_eq!(results.join("; "), expected);
}
