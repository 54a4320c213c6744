//! The reasons that nothing can be cut out of an archive.

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub enum BadArchive {
    #[error("it is not a PMTiles archive")]
    OtherFormat,
    #[error("it is MBTiles, which cannot be fetched in parts; download it whole")]
    MbTiles,
    #[error("it is PMTiles version {0}, and Pejl reads version 3")]
    Version(u8),
    #[error("it is cut off on the server")]
    CutOff,
    #[error("it holds pictures ({0}), and Pejl needs vector tiles")]
    Raster(&'static str),
    #[error("it is {0}, and Pejl reads MVT, plain or gzipped")]
    Encoding(&'static str),
    #[error("it is damaged: {0}")]
    Damaged(&'static str),
    #[error("it has {0} of over {mib} MiB, which is more than Pejl reads", mib = .1 >> 20)]
    TooLarge(&'static str, u64),
    #[error("the area has too many tiles; give a smaller box, or a lower --max-zoom")]
    TooManyTiles,
}
