//! Builds every example, lesson and theme into the binary, so that an installed copy has them.

use std::fmt::Write;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let root = PathBuf::from(env::var("CARGO_MANIFEST_DIR")?);
    let mut code = String::new();
    println!("cargo::rerun-if-changed=build.rs");
    // The tests that need the Cyclist prover's graphs are ignored without them.
    println!("cargo::rerun-if-env-changed=SAFRA_CYCLIST_DATA");
    println!("cargo::rustc-check-cfg=cfg(cyclist_data)");
    if env::var_os("SAFRA_CYCLIST_DATA").is_some_and(|folder| !folder.is_empty()) {
        println!("cargo::rustc-cfg=cyclist_data");
    }
    println!("cargo::rustc-check-cfg=cfg(browser)");
    if env::var_os("CARGO_FEATURE_BROWSER").is_some()
        && env::var("CARGO_CFG_TARGET_ARCH")? == "wasm32"
    {
        println!("cargo::rustc-cfg=browser");
    }
    for name in ["sessions", "lessons", "themes"] {
        let folder = root.join(name);
        writeln!(code, "pub(crate) const {}: &[(&str, &str)] = &[", name.to_uppercase())?;
        if folder.is_dir() {
            println!("cargo::rerun-if-changed={name}");
            for path in files(&folder)? {
                let short = path.strip_prefix(&folder)?.to_string_lossy().replace('\\', "/");
                writeln!(code, "    ({short:?}, include_str!({path:?})),")?;
            }
        }
        writeln!(code, "];")?;
    }
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("shipped.rs"), code)?)
}

/// Every RON file under `folder`, sorted.
fn files(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            found.extend(files(&path)?);
        } else if path.extension().is_some_and(|extension| extension == "ron") {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}
