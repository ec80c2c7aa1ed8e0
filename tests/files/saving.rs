//! Saving is whole or not at all, and respects what is on the disk.

use std::fs::{self, Permissions};
use std::io;
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::PathBuf;

use safra::session::files::{self, Fingerprint};
use tempfile::TempDir;

use crate::{SESSION, load};

fn old_file() -> (TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("proof.ron");
    fs::write(&path, "old").unwrap();
    (folder, path)
}

fn assert_untouched((folder, path): &(TempDir, PathBuf)) {
    assert_eq!(fs::read_to_string(path).unwrap(), "old");
    assert_eq!(fs::read_dir(folder).unwrap().count(), 1);
}

#[test]
fn a_failure_halfway_leaves_the_old_file_and_nothing_else() {
    let old = old_file();
    let error = files::write_atomically(&old.1, |out| {
        out.write_all(&[b'x'; 200_000])?;
        assert_eq!(fs::read_to_string(&old.1).unwrap(), "old");
        Err(io::ErrorKind::StorageFull.into())
    });
    assert!(error.unwrap_err().to_string().contains("proof.ron: cannot write it"));
    assert_untouched(&old);
}

#[test]
fn a_read_only_file_is_not_replaced() {
    let old = old_file();
    fs::set_permissions(&old.1, Permissions::from_mode(0o444)).unwrap();
    assert!(files::save(&load(SESSION), &old.1).unwrap_err().cause().contains("read-only"));
    assert_untouched(&old);
}

#[test]
fn permissions_are_kept_and_a_new_file_gets_the_usual_ones() {
    let (folder, path) = old_file();
    let mode = |path: &PathBuf| fs::metadata(path).unwrap().permissions().mode() & 0o777;
    let new = folder.path().join("n".repeat(255));
    files::save(&load(SESSION), &new).unwrap();
    assert_eq!(mode(&new), mode(&path));
    for kept in [0o600, 0o664] {
        fs::set_permissions(&path, Permissions::from_mode(kept)).unwrap();
        files::save(&load(SESSION), &path).unwrap();
        assert_eq!(mode(&path), kept);
    }
}

#[test]
fn a_symbolic_link_still_leads_to_the_file() {
    let (folder, path) = old_file();
    let at = |name: &str| folder.path().join(name);
    fs::create_dir(at("inner")).unwrap();
    let links = [("../proof.ron", "inner/a"), ("inner/a", "b"), ("new.ron", "c"), ("d", "d")];
    links.iter().for_each(|(target, link)| symlink(target, at(link)).unwrap());
    for (link, file) in [("b", path), ("c", at("new.ron"))] {
        let saved = files::save(&load(SESSION), &at(link)).unwrap();
        assert!(at(link).is_symlink());
        assert_eq!(Fingerprint::of_file(&file), Some(saved));
    }
    assert!(files::save(&load(SESSION), &at("d")).unwrap_err().cause().contains("circle"));
    assert!(files::save(&load(SESSION), &at("inner")).unwrap_err().cause().contains("a folder"));
}

#[test]
fn a_change_by_someone_else_shows_in_the_fingerprint() {
    let (_folder, path) = old_file();
    let saved = files::save(&load(SESSION), &path).unwrap();
    assert_eq!(files::Source::read(&path).unwrap().fingerprint(), saved);
    fs::write(&path, fs::read_to_string(&path).unwrap().replace("mod", "MOD")).unwrap();
    assert_ne!(Fingerprint::of_file(&path), Some(saved));
}
