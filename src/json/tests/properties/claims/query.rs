//! Any bytes are a query or get an error with a place, and every way to run a query agrees.

use super::{Case, Random};
use json_core::document::Document;
use json_core::parse::{Grammar, Parser, State};
use json_core::path::{Filter, Query};
use json_core::pointer::Pointer;
use json_core::write::Style;

const RECORD: &str = r#"{"a":[0,1,-2.5,"a","ab\u00e9",null,true,[1],{"a":1,"b":"a.*"}],"b":{"a":{"a":[]},"b":1,"b":"[^b]+"},"é":1}"#;

pub fn queries_agree_with_each_other(input: &[u8]) {
    let text = Case::new(input).text;
    let document =
        |text: String| Document::new(text.into(), Grammar::default(), Style::default()).unwrap();
    let record = document(RECORD.into());
    match Query::parse(text)
        .map(|query| (query.count(&record), query.pointers(&record), query.as_array(&record)))
    {
        Err(error) => assert!(error.offset <= text.len()),
        Ok((Ok(count), Ok(pointers), Ok(array))) => {
            let node = |pointer: &Vec<u8>| record.find(&Pointer::parse(pointer).unwrap()).unwrap();
            let texts =
                Vec::from_iter(pointers.iter().map(|pointer| record.text_of(node(pointer))));
            assert_eq!(
                (count, array),
                (texts.len(), [b"[", &texts.join(&b',')[..], b"]"].concat())
            );
        }
        Ok(_) => {}
    }

    let Ok(mut filter) = Filter::parse(text) else { return };
    let grammar = Grammar::default();
    let parsed = Parser::new(RECORD.as_bytes(), &grammar, &mut State::default())
        .whole(&mut filter.builder());
    assert!(parsed.is_ok());
    let verdict = filter.verdict(RECORD.as_bytes(), &grammar);
    // In a query, `$` would be the array around the record.
    let query = Query::parse(&[b"$[?", text, b"]"].concat()).ok().filter(|_| !text.contains(&b'$'));
    if let (Ok(passes), Some(Ok(count))) =
        (verdict, query.map(|query| query.count(&document(format!("[{RECORD}]")))))
    {
        assert_eq!(usize::from(passes), count);
    }
}

/// Settings and a query or a filter expression, which is sometimes damaged.
pub fn query_input(seed: u64) -> Vec<u8> {
    let random = &mut Random(seed);
    let mut text = if seed % 2 == 0 { path(random, "$", 2) } else { test(random, 2) }.into_bytes();
    if random.below(4) == 0 {
        let at = random.below(text.len());
        text[at] = b"$@.[]()'\"\\?*:,!=<& -0a\xC3"[random.below(23)];
    }
    [vec![0; 8], text].concat()
}

fn pick(random: &mut Random, choices: &[&str]) -> String {
    choices[random.below(choices.len())].into()
}

fn path(random: &mut Random, origin: &str, depth: usize) -> String {
    let simple = [
        ".a",
        ".b",
        ".é",
        "..a",
        ".*",
        "..*",
        "[0]",
        "[-1, 'a']",
        "[1:7:2]",
        "[::-1]",
        r#"["\u0062"]"#,
    ];
    let segments = (0..random.below(4)).map(|_| match random.below(3) {
        0 if depth > 0 => format!("{}[?{}]", pick(random, &["", ".."]), test(random, depth - 1)),
        _ => pick(random, &simple),
    });
    segments.fold(origin.into(), |path, segment| path + &segment)
}

fn test(random: &mut Random, depth: usize) -> String {
    let patterns = ["'a.*'", "'a'", r"'[\\p{Ll}-]{1,3}'", "'(a|b)+é?$'", "@.b", "$.b.b"];
    match random.below(if depth == 0 { 4 } else { 6 }) {
        0 => path(random, "@", depth),
        1 => format!(
            "{}({}, {})",
            pick(random, &["match", "search"]),
            operand(random, depth),
            pick(random, &patterns)
        ),
        2 | 3 => {
            operand(random, depth)
                + &pick(random, &["==", " != ", "<", ">="])
                + &operand(random, depth)
        }
        4 => format!("!({})", test(random, depth - 1)),
        _ => test(random, depth - 1) + &pick(random, &["&&", " || "]) + &test(random, depth - 1),
    }
}

fn operand(random: &mut Random, depth: usize) -> String {
    match random.below(6) {
        0 => format!("{}({})", pick(random, &["count", "value"]), path(random, "@", depth)),
        1 => format!("length({})", operand(random, depth)),
        2 | 3 => {
            pick(random, &["@", "@.a", "@.b.b", "@.é", "@.a[3]", "@.a[-1].a", "@[0]", "$.a[1]"])
        }
        _ => pick(random, &["1", "-2.5", "1e0", "'a'", "true", "null"]),
    }
}
