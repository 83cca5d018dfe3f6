//! Each module of the crate uses only those that `lib.rs` declares before it.

use std::path::{Path, PathBuf};

fn files(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.with_extension("rs")],
    }
}

#[test]
fn no_module_uses_a_later_one() {
    let lib = std::fs::read_to_string("src/lib.rs").unwrap();
    let layers: Vec<&str> = lib.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    assert!(layers.len() > 10);
    // The shells may use the library's public names too.
    for (at, layer) in layers.iter().enumerate().filter(|(_, layer)| !["cli", "wasm"].contains(layer)) {
        for file in files(&Path::new("src").join(layer)) {
            let name = file.display().to_string();
            if name.ends_with("tests.rs") || !file.exists() {
                continue;
            }
            let text = std::fs::read_to_string(&file).unwrap();
            let code = text.split("#[test]").next().unwrap().split("mod tests {").next().unwrap();
            for line in code.lines().filter(|line| !line.trim_start().starts_with("//")) {
                for path in line.split("crate::").skip(1) {
                    let names = path.strip_prefix('{').map_or(vec![path], |names| names.split(", ").collect());
                    assert!(
                        names.iter().all(|path| layers[..=at].iter().any(|it| path.starts_with(it))),
                        "{name}: {line}"
                    );
                }
            }
        }
    }
}
