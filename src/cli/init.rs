//! `pejl config init`.

use std::io::{self, ErrorKind, Write};
use std::path::Path;

use crate::app::Error;
use crate::config::SAMPLE;
use crate::files;

pub fn run(path: &Path) -> Result<(), Error> {
    let file = files::create_private(path);
    let shown = path.display();
    file.and_then(|mut file| file.write_all(SAMPLE.as_bytes())).map_err(|why| {
        match why.kind() {
            ErrorKind::AlreadyExists => Error::misused(format!(
                "{shown} is already there; edit it, or name a new file with --config"
            )),
            _ => Error::misused(format!(
                "{shown} cannot be written: {why}; name another place with --config"
            )),
        }
    })?;
    Ok(writeln!(
        io::stdout(),
        "Wrote {shown}.\nAdd your networks there, and then run `pejl config check`."
    )?)
}
