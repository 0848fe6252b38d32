//! The scenario reference and the schema keep up with the reader.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::common::{Folder, repository};

/// Every key and every word of a choice that the schema knows.
fn collect_words(schema: &Value, words: &mut BTreeSet<String>) {
    let Some(object) = schema.as_object() else {
        return schema
            .as_array()
            .into_iter()
            .flatten()
            .for_each(|item| collect_words(item, words));
    };
    for (keyword, value) in object {
        match (keyword.as_str(), value) {
            ("properties", Value::Object(keys)) => words.extend(keys.keys().cloned()),
            ("const", Value::String(word)) => drop(words.insert(word.clone())),
            ("enum", Value::Array(list)) => {
                words.extend(list.iter().filter_map(Value::as_str).map(str::to_owned))
            }
            _ => {}
        }
        collect_words(value, words);
    }
}

fn reference() -> String {
    std::fs::read_to_string(repository("docs/scenario.md"))
        .unwrap()
        .replace("\r\n", "\n")
}

#[test]
fn the_reference_names_every_key_and_every_choice() {
    let mut words = BTreeSet::new();
    collect_words(&Folder::new().run(&["schema"]).exits(0).json(), &mut words);
    for expected in [
        "inductance",
        "arrhenius-esr",
        "tolerance",
        "spacing",
        "weather",
    ] {
        assert!(words.contains(expected), "{expected}");
    }
    let reference = reference();
    words.retain(|word| !reference.contains(&format!("`{word}`")));
    assert!(words.is_empty(), "docs/scenario.md lacks {words:?}");
}

/// An example with no `version` is a fragment, whose sections replace those of the first example.
#[test]
fn every_example_in_the_reference_is_valid() {
    let reference = reference();
    let examples: Vec<&str> = reference
        .split("```yaml\n")
        .skip(1)
        .map(|rest| rest.split("```").next().unwrap())
        .collect();
    assert!(examples.len() > 5);
    let folder = Folder::with(
        "log.csv",
        "Time (h),Inlet (°C),Load (Ω)\n0,30,5\n12,40,2.5\n",
    );
    folder.write(
        "site.csv",
        "Date,Time,Dry-bulb (C)\n".to_owned() + &"01/01/1999,01:00,10\n".repeat(24),
    );
    let parse = |text| serde_yaml::from_str::<serde_yaml::Mapping>(text).unwrap();
    for example in &examples {
        if let Some((name, _)) = example
            .strip_prefix("# ")
            .and_then(|rest| rest.split_once('\n'))
        {
            folder.write(name, example);
            continue;
        }
        let mut scenario = parse(if example.starts_with("version") {
            example
        } else {
            examples[0]
        });
        scenario.extend(parse(example));
        folder.write("s.yaml", serde_yaml::to_string(&scenario).unwrap());
        let ran = folder.run(&["check", "s.yaml"]);
        assert_eq!(ran.status, 0, "{example}{}", ran.stderr);
    }
}
