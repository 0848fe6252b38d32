//! Files of the first release, which every later one must still understand. Never regenerate them.

use serde_json::Value;

use crate::common::{Folder, repository};

fn fixture(name: &str) -> String {
    repository(&format!("tests/cli/version-1/{name}"))
}

/// What may be reworded, or may change with the solver's methods.
const FREE: [&str; 7] = [
    "wearout_version",
    "warnings",
    "assumptions",
    "sources",
    "work",
    "waveforms",
    "failures",
];

/// Every key of the old document is still there, with much the same value.
fn assert_kept(path: &str, old: &Value, new: &Value) {
    match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            for (key, old) in old {
                let new = new
                    .get(key)
                    .unwrap_or_else(|| panic!("{path}/{key} is gone"));
                if !FREE.contains(&key.as_str()) {
                    assert_kept(&format!("{path}/{key}"), old, new);
                }
            }
        }
        (Value::Array(old), Value::Array(new)) if old.len() == new.len() => {
            old.iter()
                .zip(new)
                .for_each(|(old, new)| assert_kept(path, old, new));
        }
        (Value::Number(old), Value::Number(new)) => {
            let (old, new) = (old.as_f64().unwrap(), new.as_f64().unwrap());
            assert!(
                (new - old).abs() <= 1e-3 * old.abs() + 1e-6,
                "{path}: {old} is now {new}"
            );
        }
        _ => assert_eq!(old, new, "{path}"),
    }
}

#[test]
fn the_first_scenario_and_shards_still_give_the_first_results() {
    let (folder, scenario) = (Folder::new(), fixture("scenario.yaml"));
    for command in ["run", "sweep"] {
        let text = std::fs::read_to_string(fixture(&format!("{command}.json"))).unwrap();
        let old = serde_json::from_str(&text).unwrap();
        assert_kept(command, &old, &folder.json(&[command, &scenario]));
        let shards = fixture(&format!("{command}-shards"));
        assert_kept("merge", &old, &folder.json(&["merge", &shards]));
    }
}
