//! Runs rustc against the built `pmatch`, and reads its diagnostics.

use serde_json::Value;
use std::fs::{self, File};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::OnceLock;

/// Which build of the macro a project uses.
#[derive(Clone, Copy, Debug)]
pub enum Walk {
    Sighted,
    /// Built with `--cfg pmatch_blind`: it forgets no fact, takes branches for exits, and sees no shadowing.
    Blind,
}

/// How rustc gets the source.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    File,
    /// The macro then has no file to read, as in an editor.
    StandardInput,
}

/// Cargo's reports on this crate's library and its dependencies. Asking is the only way to tell the current
/// files from stale ones.
fn build_libraries(walk: Walk) -> Vec<Value> {
    let mut cargo = Command::new(env!("CARGO"));
    cargo.args(["build", "--offline", "--message-format=json", "--package", env!("CARGO_PKG_NAME")]);
    let folder = match walk {
        Walk::Sighted => "..",
        Walk::Blind => {
            cargo.env("RUSTFLAGS", "--cfg pmatch_blind").env_remove("CARGO_ENCODED_RUSTFLAGS");
            "blind"
        }
    };
    cargo.arg("--target-dir").arg(Path::new(env!("CARGO_TARGET_TMPDIR")).join(folder));
    let output = cargo.output().expect("cargo starts");
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    json_lines(&output.stdout)
}

fn json_lines(output: &[u8]) -> Vec<Value> {
    String::from_utf8_lossy(output).lines().filter_map(|line| serde_json::from_str(line).ok()).collect()
}

/// The metadata that cargo built for a crate. It lies beside the `.rlib`, and among the dependencies' files.
fn metadata(walk: Walk, name: &str) -> &'static Path {
    static ARTIFACTS: [OnceLock<Vec<Value>>; 2] = [const { OnceLock::new() }; 2];
    let artifacts = ARTIFACTS[walk as usize].get_or_init(|| build_libraries(walk));
    let artifacts = artifacts.iter().filter(|report| report["target"]["name"] == name);
    let mut files =
        artifacts.filter_map(|report| report["filenames"].as_array()).flatten().filter_map(Value::as_str);
    Path::new(files.find(|file| file.ends_with(".rmeta")).expect("cargo names the metadata"))
}

pub struct Diagnostic {
    pub is_error: bool,
    /// The lint's name or the error's number, if there is one.
    pub code: String,
    pub message: String,
    /// What stands at the place that it points at.
    pub label: String,
    pub rendered: String,
    /// Counted from 1. It is 0 if the diagnostic points outside the compiled file.
    pub line: usize,
    /// The bytes that it points at.
    pub bytes: Range<usize>,
}

impl Diagnostic {
    fn read(json: &Value, file: &str) -> Option<Diagnostic> {
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        let mut span = json["spans"].as_array()?.iter().find(|span| span["is_primary"] == true)?;
        let label = text(&span["label"]);
        while !span.is_null() && span["file_name"] != file {
            span = &span["expansion"]["span"];
        }
        let number = |key: &str| span[key].as_u64().unwrap_or(0) as usize;
        Some(Diagnostic {
            is_error: json["level"] == "error",
            code: text(&json["code"]["code"]),
            message: text(&json["message"]),
            label,
            rendered: text(&json["rendered"]),
            line: number("line_start"),
            bytes: number("byte_start")..number("byte_end"),
        })
    }
}

pub struct Build {
    pub succeeded: bool,
    pub diagnostics: Vec<Diagnostic>,
}

impl Build {
    /// The first line of each diagnostic.
    pub fn headlines(&self) -> Vec<&str> {
        self.diagnostics.iter().filter_map(|diagnostic| diagnostic.message.lines().next()).collect()
    }

    #[track_caller]
    pub fn assert_clean(&self) {
        let rendered: String =
            self.diagnostics.iter().map(|diagnostic| diagnostic.rendered.as_str()).collect();
        assert!(self.succeeded && rendered.is_empty(), "{rendered:.4000}");
    }
}

/// A folder to compile in. It is kept, so that a failure can be looked into.
pub struct Project {
    folder: PathBuf,
    pub edition: u16,
    /// The name under which its crates know pmatch.
    pub dependency: &'static str,
    pub walk: Walk,
    pub source: Source,
}

impl Project {
    pub fn new(name: &str) -> Project {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("compiler").join(name);
        if folder.exists() {
            fs::remove_dir_all(&folder).expect("the last run's files can be removed");
        }
        fs::create_dir_all(&folder).expect("the folder can be made");
        Project { folder, edition: 2024, dependency: "pmatch", walk: Walk::Sighted, source: Source::File }
    }

    /// Compiles one crate. Panics if rustc crashes.
    pub fn compile(&self, name: &str, source: &str, flags: &[&str]) -> Build {
        let file = format!("{name}.rs");
        fs::write(self.folder.join(&file), source).expect("the source can be written");
        let mut rustc = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()));
        rustc.current_dir(&self.folder).args(["--error-format=json", "-Adead_code", "-L."]).args(flags);
        let file = match self.source {
            Source::File => {
                rustc.arg(&file);
                &file
            }
            Source::StandardInput => {
                let text = File::open(self.folder.join(&file)).expect("the source can be read");
                rustc.args(["-", "--crate-name", name]).stdin(text);
                "<anon>"
            }
        };
        rustc.arg(format!("--edition={}", self.edition));
        rustc.arg(format!("-Ldependency={}", metadata(self.walk, "pmatch").with_file_name("").display()));
        for (alias, name) in [(self.dependency, "pmatch"), ("pmatch_tests", "pmatch_tests")] {
            rustc.arg(format!(
                "--extern={alias}={}",
                metadata(self.walk, name).with_extension("rlib").display()
            ));
        }
        let output = rustc.output().expect("rustc starts");
        let diagnostics: Vec<_> =
            json_lines(&output.stderr).iter().filter_map(|json| Diagnostic::read(json, file)).collect();
        let refused =
            output.status.code() == Some(1) && diagnostics.iter().any(|diagnostic| diagnostic.is_error);
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() || refused, "rustc crashed ({}): {stderr:.4000}", output.status);
        Build { succeeded: output.status.success(), diagnostics }
    }

    /// Checks a library, and generates no code.
    pub fn check(&self, source: &str) -> Build {
        self.compile("checked", source, &["--crate-type=lib", "--emit=metadata"])
    }

    /// A file that rustc has written.
    pub fn read(&self, file: &str) -> String {
        fs::read_to_string(self.folder.join(file)).expect("the file can be read")
    }

    /// Runs a program that has been compiled, and gives what it printed.
    pub fn run(&self, name: &str, input: &str) -> String {
        self.try_run(name, input).unwrap_or_else(|complaint| panic!("{complaint}"))
    }

    /// The same, or what the program complained of as it failed.
    pub fn try_run(&self, name: &str, input: &str) -> Result<String, String> {
        let path = self.folder.join("input");
        fs::write(&path, input).expect("the input can be written");
        let input = File::open(path).expect("the input can be read");
        let mut program = Command::new(self.folder.join(name));
        let output = program.env("RUST_BACKTRACE", "0").stdin(input).output().expect("the program starts");
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        if output.status.success() { Ok(text(&output.stdout)) } else { Err(text(&output.stderr)) }
    }

    /// What a program prints. It must compile without a warning.
    #[track_caller]
    pub fn output_of(&self, source: &str) -> String {
        self.compile("program", source, &[]).assert_clean();
        self.run("program", "")
    }
}
