//! Runs the program in a folder of its own.

use std::fs;
use std::process::Command;

use serde_json::Value;

pub struct Folder(pub tempfile::TempDir);

pub struct Ran {
    pub status: i32,
    pub out: String,
    pub errors: String,
}

impl Folder {
    /// In `day`, the best plan leaves out B, and nothing takes H.
    pub fn new() -> Self {
        let folder = Self(tempfile::tempdir().unwrap());

        folder.write(
            "day/jobs.csv",
            "id,start,end,value,class\nA,0,10,5,\nB,5,15,3,\nC,10,20,4,\nH,0,5,9,heavy\n",
        );
        folder.write("day/machines.csv", "id,accepts\nG1,light\n");
        folder
    }

    pub fn write(&self, name: &str, text: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_slotwise"));
        command
            .args(arguments.split_whitespace())
            .current_dir(self.0.path())
            .env_remove("DISPLAY")
            .env_remove("WAYLAND_DISPLAY")
            .env_remove("WAYLAND_SOCKET");
        command
    }

    pub fn run(&self, arguments: &str) -> Ran {
        let output = self.command(arguments).output().unwrap();
        let [out, errors] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Ran {
            status: output.status.code().unwrap(),
            out,
            errors,
        }
    }

    /// Bad input or usage: status 2, the `cause`, and no other output.
    #[track_caller]
    pub fn assert_refuses(&self, arguments: &str, cause: &str) {
        let ran = self.run(arguments);
        assert_eq!((ran.status, ran.out.as_str()), (2, ""), "{arguments}");
        assert!(ran.errors.contains(cause), "{arguments}: {}", ran.errors);
    }

    #[track_caller]
    pub fn json(&self, arguments: &str) -> Value {
        let ran = self.run(&format!("{arguments} --json"));
        serde_json::from_str(&ran.out).unwrap_or_else(|_| panic!("{}", ran.errors))
    }
}

#[track_caller]
pub fn assert_says(text: &str, part: &str) {
    assert!(text.contains(part), "{text}");
}
