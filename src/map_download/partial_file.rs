//! The map while it is incomplete, beside its final name.
//!
//! Nothing waits for the disk until the end. Instead, what an earlier run left is held against its
//! checksums, so that neither a power cut nor a damaged file puts wrong bytes in the map.

use std::fs::{self, File, OpenOptions};
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use flate2::Crc;

use super::error::Error;
use super::extract::{Piece, Plan};
use super::resume_file::{Begun, Record, ResumeFile};

pub struct PartialFile {
    output: PathBuf,
    path: PathBuf,
    resume: ResumeFile,
    /// Whether any tile is there for a later run to keep.
    has_tiles: bool,
}

/// Writes the tiles of one plan.
pub struct Writer<'a> {
    partial: &'a mut PartialFile,
    file: File,
    /// For each request, how many of its pieces are written, and their checksum.
    done: Vec<(u32, Crc)>,
}

impl PartialFile {
    /// Keeps other runs from the same output, and touches nothing that an earlier one left.
    pub fn claim(output: &Path) -> Result<Self, Error> {
        fs::create_dir_all(folder_of(output))?;
        let resume = ResumeFile::lock(output.with_added_extension("resume"))?;
        let path = output.with_added_extension("part");
        let has_tiles = resume.begun().is_some() && path.exists();
        Ok(Self { output: output.into(), path, resume, has_tiles })
    }

    /// The download that an earlier run left.
    pub fn begun(&self) -> Option<&Begun> {
        self.resume.begun().filter(|_| self.has_tiles)
    }

    /// Carries on if it is the same download, and else starts from nothing.
    pub fn open(&mut self, download: Begun, plan: &Plan) -> io::Result<Writer<'_>> {
        if self.begun() != Some(&download) {
            self.has_tiles = false;
            fs::remove_file(&self.path).ok();
            self.resume.begin(download)?;
        }
        let mut options = OpenOptions::new();
        let file = options.read(true).write(true).create_new(!self.has_tiles).open(&self.path)?;
        let records = self.resume.records(plan.requests().len())?;
        let done = (plan.requests().zip(records))
            .map(|(pieces, record)| verified(&file, pieces, record).unwrap_or_default())
            .collect();
        Ok(Writer { partial: self, file, done })
    }

    /// Leaves the files only if a later run can use them, and says whether it did.
    pub fn close(self, is_spoilt: bool) -> bool {
        let keeps = self.has_tiles && !is_spoilt;
        if !keeps {
            fs::remove_file(&self.path).ok();
            self.resume.remove();
        }
        keeps
    }
}

impl Writer<'_> {
    /// What is still to be fetched of each request.
    pub fn left<'p>(&self, plan: &'p Plan) -> Vec<&'p [Piece<u64>]> {
        plan.requests().zip(&self.done).map(|(all, (done, _))| &all[*done as usize..]).collect()
    }

    /// Takes the next pieces of a request, each with its offset in the file.
    pub fn write(&mut self, request: usize, pieces: &[(&u64, &[u8])]) -> io::Result<()> {
        let (count, crc) = &mut self.done[request];
        for neighbours in
            pieces.chunk_by(|(at, bytes), (next, _)| **at + bytes.len() as u64 == **next)
        {
            let bytes = neighbours.iter().map(|(_, bytes)| *bytes).collect::<Vec<_>>().concat();
            self.file.seek(SeekFrom::Start(*neighbours[0].0))?;
            self.file.write_all(&bytes)?;
            crc.update(&bytes);
        }
        *count += pieces.len() as u32;
        self.partial.has_tiles |= !pieces.is_empty();
        self.partial.resume.write(request, Record { pieces: *count, checksum: crc.sum() })
    }

    /// The header is written last, so that no reader takes the file for a map until it is one.
    pub fn finish(mut self, plan: &Plan) -> io::Result<()> {
        let PartialFile { output, path, has_tiles, .. } = self.partial;
        self.file.set_len(plan.file_bytes())?;
        self.file.rewind()?;
        self.file.write_all(&plan.front)?;
        self.file.sync_all()?;
        drop(self.file);
        fs::rename(path, &output)?;
        *has_tiles = false;
        // Makes the new name outlast a power cut, on systems that can open a folder.
        File::open(folder_of(output)).and_then(|folder| folder.sync_all()).ok();
        Ok(())
    }
}

/// `None` unless the file holds what the record says.
fn verified(file: &File, pieces: &[Piece<u64>], record: Record) -> Option<(u32, Crc)> {
    let (mut crc, mut bytes) = (Crc::new(), Vec::new());
    let written = pieces.get(..record.pieces as usize)?;
    for neighbours in written.chunk_by(|it, next| it.target + u64::from(it.length) == next.target) {
        let mut reader = BufReader::new(file);
        reader.seek(SeekFrom::Start(neighbours[0].target)).ok()?;
        for piece in neighbours {
            bytes.resize(piece.length as usize, 0);
            reader.read_exact(&mut bytes).ok()?;
            crc.update(&bytes);
        }
    }
    (crc.sum() == record.checksum).then_some((record.pieces, crc))
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
